//! A plot for pgfplots: as a picture, and as bare numbers.

use super::axis::{Axis, Spacing, Tick};
use super::font::text_width;
use super::plot::{Dot, Panel, Plot, Trace};
use super::style::{Colour, Shape, Style};
use crate::data::Basis;
use crate::number::for_machines;
use crate::text::Text;

/// The width of a column in IEEE's journals, in ems of their 10-point text.
const COLUMN: f64 = 25.2;
/// The ems that a legend's entry takes beside its label.
const LEGEND_SAMPLE: f64 = 3.2;
/// The ems that the title of a vertical axis takes, with the gaps around the tick labels.
const Y_TITLE: f64 = 2.2;

fn number(value: f64) -> String {
    if value.is_finite() { for_machines(value, 6) } else { "nan".into() }
}

impl Plot {
    /// One table of every trace's numbers.
    pub fn dat(&self) -> String {
        let (mut key, mut rows) = (String::new(), String::new());
        let has_estimates = !self.marked_bases().is_empty();
        let traces =
            self.panels.iter().flat_map(|panel| panel.traces.iter().map(move |t| (panel, t)));
        for (line, (panel, trace)) in (1..).zip(traces) {
            let [label, y, x] =
                [&trace.label, &panel.y.title, &self.x.title].map(|text| text.plain());
            key += &format!("# line {line}: {label}; {y} against {x}\n");
            for Dot { x, y, basis } in &trace.dots {
                let value = if y.is_upper_limit() { f64::NAN } else { y.value };
                let cells = [x.value, value, x.low, x.high, y.low, y.high].map(number);
                let basis =
                    if has_estimates { format!(" {}", *basis as u8) } else { String::new() };
                rows += &format!("{line} {}{basis}\n", cells.join(" "));
            }
        }
        let mut header = "line x y x_low x_high y_low y_high".to_owned();
        if has_estimates {
            key += "# basis: 0 counted, 1 rare-event estimate, 2 unreliable estimate\n";
            header += " basis";
        }
        format!("{key}{header}\n{rows}")
    }

    pub fn tikz(&self) -> String {
        let legend = self.legend_entries();
        let (left, right) = self.margins();
        let columns = if legend_width(&legend, 2) < COLUMN { 2 } else { 1 };
        // A legend that is wider than the axes is centred on the whole picture.
        let is_wide = legend_width(&legend, columns) > COLUMN - left - right;
        let mut tikz = format!(
            "% Needs \\usepackage{{pgfplots}} and \\usepgfplotslibrary{{groupplots}}.\n\
             \\begin{{tikzpicture}}\n\\begin{{groupplot}}[\n  \
             group style={{group size=1 by {}, x descriptions at=edge bottom, vertical sep=4mm}},\n  \
             scale only axis, width=\\linewidth-{:.1}em, height=0.6\\linewidth,\n  \
             grid=both, minor grid style={{gray!15}}, unbounded coords=jump, scaled ticks=false,\n  \
             tick label style={{font=\\footnotesize}}, label style={{font=\\small}},\n  \
             xlabel near ticks, ylabel near ticks, legend cell align=left, legend columns={columns},\n  \
             legend style={{font=\\footnotesize, at={{(0.5,1.03)}}, anchor=south, xshift={:.1}em}},\n  \
             {}]\n",
            self.panels.len(),
            left + right,
            if is_wide { (right - left) / 2.0 } else { 0.0 },
            options('x', &self.x),
        );
        // The legend stands apart from the plots, as pgfplots skips the entry of an empty one.
        let entry = |trace: &&Trace| {
            let (style, label) = (style(trace.style), legend_label(&trace.label));
            format!("\\addlegendimage{{{style}}}\n\\addlegendentry{{{label}}}\n")
        };
        let basis_entry = |basis: Basis| {
            let (mark, label) = (basis_mark(basis), basis.label());
            format!("\\addlegendimage{{black, {mark}}}\n\\addlegendentry{{{label}}}\n")
        };
        let basis_entries = self.marked_bases().into_iter().map(basis_entry);
        let mut legend = Some(String::from_iter(legend.iter().map(entry).chain(basis_entries)));
        for panel in &self.panels {
            tikz +=
                &format!("\\nextgroupplot[{}, {}]\n", options('y', &panel.y), mode('x', &self.x));
            tikz.extend(legend.take());
            tikz.extend(panel.traces.iter().map(|trace| self.addplot(panel, trace)));
            tikz.extend(panel.traces.iter().map(|trace| self.estimate_marks(panel, trace)));
        }
        tikz + "\\end{groupplot}\n\\end{tikzpicture}\n"
    }

    /// The room in ems for what stands to the left and to the right of the axes. pgfplots would
    /// allow a fixed 45 points, whatever the labels.
    fn margins(&self) -> (f64, f64) {
        let widest = |axis: &Axis| {
            axis.ticks().iter().map(|tick| small_width(&tick.label)).fold(0.0, f64::max)
        };
        let y_labels = self.panels.iter().map(|panel| widest(&panel.y)).fold(0.0, f64::max);
        (y_labels + Y_TITLE, widest(&self.x) / 2.0 + 0.4)
    }

    fn addplot(&self, panel: &Panel, trace: &Trace) -> String {
        let has_bars = trace.style.marker.is_some();
        let coordinate = |dot: &Dot| {
            let Dot { x, y, .. } = *dot;
            if !self.is_measured(panel, dot) {
                return format!("  ({},nan)\n", number(self.x.low));
            }
            let reach = |reach: f64| number(if reach.is_finite() { reach } else { 0.0 });
            let bars = format!(
                " += ({},{}) -= ({},{})",
                reach(x.above()),
                reach(y.above()),
                reach(x.below()),
                reach(y.below())
            );
            format!(
                "  ({},{}){}\n",
                number(x.value),
                number(y.value),
                if has_bars { &bars } else { "" }
            )
        };
        let mut options = style(trace.style) + ", forget plot";
        if has_bars {
            options += ", error bars/.cd, error bar style={solid}, y dir=both, y explicit";
            if trace.dots.iter().any(|dot| dot.x.low < dot.x.high) {
                options += ", x dir=both, x explicit";
            }
        }
        let coordinates: String = trace.dots.iter().map(coordinate).collect();
        let mut tikz = format!("\\addplot[{options}] coordinates {{\n{coordinates}}};\n");
        for dot in trace.dots.iter().filter(|dot| has_bars && self.is_limit(dot)) {
            let (colour, x, y) =
                (colour(trace.style.colour), number(dot.x.value), number(dot.y.high));
            tikz += &format!(
                "\\node[{colour}, below, inner sep=0] at (axis cs:{x},{y}) {{$\\downarrow$}};\n"
            );
        }
        tikz
    }

    fn estimate_marks(&self, panel: &Panel, trace: &Trace) -> String {
        let addplot = |basis: Basis| {
            let coordinate =
                |dot: Dot| format!(" ({},{})", number(dot.x.value), number(dot.y.value));
            let places =
                String::from_iter(self.dots_on(basis, panel, trace).into_iter().map(coordinate));
            let (colour, mark) = (colour(trace.style.colour), basis_mark(basis));
            (!places.is_empty()).then(|| {
                format!("\\addplot[{colour}, {mark}, forget plot] coordinates {{{places} }};\n")
            })
        };
        Basis::MARKED.into_iter().filter_map(addplot).collect()
    }
}

fn basis_mark(basis: Basis) -> &'static str {
    match basis {
        Basis::Unreliable => "only marks, mark=x, mark size=4.6pt",
        _ => "only marks, mark=o, mark size=3.3pt",
    }
}

fn mode(name: char, axis: &Axis) -> String {
    match axis.spacing {
        Spacing::Linear => format!("{name}mode=normal"),
        Spacing::Decades => format!("{name}mode=log"),
        Spacing::Octaves => format!("{name}mode=log, log basis {name}=2"),
    }
}

fn options(name: char, axis: &Axis) -> String {
    let (title, low, high) = (axis.title.latex(), number(axis.low), number(axis.high));
    let (major, minor): (Vec<_>, Vec<_>) = axis.ticks().into_iter().partition(Tick::is_major);
    let labels: Vec<_> = major.iter().map(|tick| format!("{{{}}}", tick.label.latex())).collect();
    let places = |ticks: &[Tick]| ticks.iter().map(|t| number(t.at)).collect::<Vec<_>>().join(",");
    format!(
        "{name}label={{{title}}}, {name}min={low}, {name}max={high}, {},\n  \
         {name}tick={{{}}},\n  {name}ticklabels={{{}}},\n  minor {name}tick={{{}}}",
        mode(name, axis),
        places(&major),
        labels.join(","),
        places(&minor),
    )
}

/// About the width in ems of a legend whose entries fill rows of this many columns.
fn legend_width(entries: &[&Trace], columns: usize) -> f64 {
    let column_width = |first| {
        let labels = entries.iter().skip(first).step_by(columns).map(|trace| &trace.label);
        labels.map(small_width).fold(0.0, f64::max) + LEGEND_SAMPLE
    };
    (0..columns).map(column_width).sum()
}

/// A label that would not fit the column is set as a paragraph.
fn legend_label(label: &Text) -> String {
    match small_width(label) + LEGEND_SAMPLE < COLUMN {
        true => label.latex(),
        false => format!(r"\parbox[b]{{0.8\linewidth}}{{\raggedright {}}}", label.latex()),
    }
}

/// About the width in ems of a text in `\footnotesize`.
fn small_width(text: &Text) -> f64 {
    text_width(text, 0.8)
}

fn colour([red, green, blue]: Colour) -> String {
    format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn style(style: Style) -> String {
    // One of our pixels is 0.6 points in a journal's column.
    let points = |pixels: f64| format!("{}pt", number(0.6 * pixels));
    let mut options = format!("{}, line width={}", colour(style.colour), points(style.width));
    let dash = |pair: &[f64]| format!("on {} off {}", points(pair[0]), points(pair[1]));
    if !style.dash.is_empty() {
        options += &format!(
            ", dash pattern={}",
            style.dash.chunks(2).map(dash).collect::<Vec<_>>().join(" ")
        );
    }
    let Some(marker) = style.marker else { return options + ", no marks" };
    let (mark, turn) = match marker.shape {
        Shape::Circle => ("*", ""),
        Shape::Square => ("square*", ""),
        Shape::Up => ("triangle*", ""),
        Shape::Diamond => ("diamond*", ""),
        Shape::Down => ("triangle*", ", rotate=180"),
    };
    let fill = if marker.is_filled { "" } else { ", fill=white" };
    format!("{options}, mark={mark}, mark size=1.7pt, mark options={{solid{fill}{turn}}}")
}
