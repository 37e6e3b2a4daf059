//! Places curves from other programs on a figure's axes.

use std::borrow::Cow;
use std::collections::BTreeSet;

use libm::log10;
use paclab_coding::statistics::clopper_pearson_for_figures;
use paclab_model::Axis;
use paclab_model::overlay::{OverlayCurve, OverlayPoint, column_name, counts_agree, is_input};

use crate::data::{Column, Estimate, Z_95};
use crate::error::LayoutError;
use crate::layout::Overlay;
use crate::results::Results;

const SNRS: [&str; 3] = ["snr_db", "esn0_db", "ebn0_db"];
/// How far two SNRs that are printed with two decimals may be from their true difference.
const ROUNDING_DB: f64 = 0.02;

/// What to add to a value in the column `name` to get `snr_db`, if that column is an SNR.
pub(crate) fn snr_offset_db(name: &str, rate: Option<f64>) -> Option<f64> {
    Axis::named(name)?.offset_to_snr_db(rate)
}

/// An overlay's curve on a figure.
pub(crate) struct Overlaid<'a> {
    pub label: String,
    curve: Cow<'a, OverlayCurve>,
    /// Each point's place on the horizontal axis and its index, in the order of the line.
    places: Vec<(f64, usize)>,
}

impl<'a> Overlaid<'a> {
    /// The curves of an overlay, if it has the columns of the figure.
    pub fn all(
        results: &'a Results,
        overlay: &Overlay,
        x: &str,
        ys: &[Column],
    ) -> Result<Vec<Self>, LayoutError> {
        check_keys(overlay)?;
        let file = &overlay.file;
        let mistake = |message: String| LayoutError::new("file", message);
        let stored = results.overlays.get(file);
        let stored = stored.ok_or_else(|| mistake(format!("`{file}` has not been read")))?;
        let curves = match overlay.columns.is_empty() {
            true => stored.iter().map(Cow::Borrowed).collect(),
            false => with_named_columns(stored, overlay)
                .map_err(|message| LayoutError::new("columns", message))?,
        };
        let file_name = file.rsplit(['/', '\\']).next().unwrap_or(file);
        let is_alone = curves.len() == 1;
        let mut all = Vec::new();
        for curve in curves {
            let label = match (&overlay.label, curve.label.as_str()) {
                (None, "") => file_name.into(),
                (None, own) => own.into(),
                (Some(label), _) if is_alone => label.clone(),
                (Some(label), own) => format!("{label}: {own}"),
            };
            all.push(Self { label, places: places(&curve, overlay, x).map_err(mistake)?, curve });
        }
        let has = column_names(all.iter().map(|overlaid| &*overlaid.curve));
        if all.iter().all(|overlaid| overlaid.places.is_empty()) {
            let needs_rate = SNRS.contains(&x) && SNRS.iter().any(|name| has.contains(name));
            return Err(mistake(match needs_rate {
                true => {
                    format!("give the `rate` of the code in `{file}`, to convert its SNRs to `{x}`")
                }
                false => lacks(file, x, &has),
            }));
        }
        let is_drawn = |y: &Column| all.iter().any(|curve| curve.dots(&y.name).next().is_some());
        match ys.iter().any(is_drawn) {
            true => Ok(all),
            false => Err(mistake(lacks(file, &ys[0].name, &has))),
        }
    }

    /// Its points in the column `y`.
    pub fn points(&self, y: &str) -> Vec<(f64, Estimate)> {
        self.dots(y).collect()
    }

    fn dots(&self, y: &str) -> impl Iterator<Item = (f64, Estimate)> {
        let points = &self.curve.points;
        self.places.iter().filter_map(move |&(x, index)| Some((x, estimate(&points[index], y)?)))
    }
}

fn check_keys(overlay: &Overlay) -> Result<(), LayoutError> {
    if let Some(rate) = overlay.rate.filter(|rate| !(*rate > 0.0 && *rate <= 1.0)) {
        let message = format!("`rate` is {rate}, but must be above 0 and at most 1");
        return Err(LayoutError::new("rate", message));
    }
    if overlay.bits_per_symbol == Some(0) {
        let message = "`bits_per_symbol` cannot be 0; it is 1 for BPSK, and 2 for QPSK";
        return Err(LayoutError::new("bits_per_symbol", message));
    }
    Ok(())
}

fn column_names<'c>(curves: impl IntoIterator<Item = &'c OverlayCurve>) -> BTreeSet<&'c str> {
    let points = curves.into_iter().flat_map(|curve| &curve.points);
    points.flatten().map(|(name, _)| name.as_str()).collect()
}

/// Says that a file has no such column, and how to name one.
fn lacks(file: &str, name: &str, has: &BTreeSet<&str>) -> String {
    let list = has.iter().take(40).copied().collect::<Vec<_>>().join("`, `");
    let example = |x, y| format!("`columns: {{ebn0_db: {x}, fer: {y}}}`");
    if has.contains("1") {
        format!(
            "`{file}` has no header, so the spec must name the columns, as in {}",
            example("1", "2")
        )
    } else if has.contains("x") && has.contains("y") {
        format!("the spec must name the columns X and Y of `{file}`, as in {}", example("X", "Y"))
    } else {
        format!(
            "`{file}` has no column `{name}` with numbers; it has `{list}`. If one of those is \
             meant, write `columns: {{{name}: HEADING}}`"
        )
    }
}

/// The curves with the overlay's `columns` applied. Several headings for a name give a curve each.
fn with_named_columns(
    curves: &[OverlayCurve],
    overlay: &Overlay,
) -> Result<Vec<Cow<'static, OverlayCurve>>, String> {
    let (file, has) = (&overlay.file, column_names(curves));
    let count = overlay.columns.values().map(Vec::len).max().unwrap_or(1).max(1);
    if count > has.len() {
        return Err(format!("`columns` lists {count} headings, which is more than `{file}` has"));
    }
    let mut named = Vec::new();
    for (name, headings) in &overlay.columns {
        if headings.len() != 1 && headings.len() != count {
            return Err(format!("`{name}` needs one heading, or one for each of {count} curves"));
        }
        for heading in headings {
            let column = column_name(heading);
            if !has.contains(column.as_str()) {
                let list = Vec::from_iter(has).join("`, `");
                return Err(format!("`{file}` has no column `{heading}`; it has `{list}`"));
            }
            if let Some(fault) = curves.iter().find_map(|curve| curve.faults.get(&column)) {
                return Err(format!("in `{file}`, {fault}"));
            }
        }
    }
    for (curve, index) in curves.iter().flat_map(|curve| (0..count).map(move |i| (curve, i))) {
        let pairs = overlay.columns.iter().map(|(name, headings)| {
            (column_name(name), column_name(&headings[index % headings.len()]))
        });
        let pairs: Vec<_> = pairs.collect();
        let points: Vec<_> = curve.points.iter().map(|point| renamed(point, &pairs)).collect();
        if let Some((fer, errors, frames)) = points.iter().find_map(contradiction) {
            return Err(format!(
                "with these columns, `{file}` has a FER of {fer} from {errors} errors in {frames} frames"
            ));
        }
        let lists = overlay.columns.iter().filter(|(_, headings)| headings.len() > 1);
        let own = lists.min_by_key(|(name, _)| is_input(name)).map(|(_, list)| &list[index]);
        let parts = [&curve.label].into_iter().chain(own).filter(|part| !part.is_empty());
        let label = parts.cloned().collect::<Vec<_>>().join(", ");
        let bits_per_symbol = curve.bits_per_symbol;
        named.push(Cow::Owned(OverlayCurve {
            label,
            points,
            bits_per_symbol,
            ..Default::default()
        }));
    }
    Ok(named)
}

/// `pairs` has each new name with the old one. A column that is renamed loses its old meaning.
fn renamed(point: &OverlayPoint, pairs: &[(String, String)]) -> OverlayPoint {
    let mut renamed = point.clone();
    renamed.retain(|name, _| pairs.iter().all(|(new, old)| name != new && name != old));
    renamed.extend(pairs.iter().filter_map(|(new, old)| Some((new.clone(), *point.get(old)?))));
    renamed
}

/// A point's FER, errors and frames, if they disagree and the counts would be drawn.
fn contradiction(point: &OverlayPoint) -> Option<(f64, f64, f64)> {
    let get = |name: &str| point.get(name).copied();
    let (fer, errors, frames) = (get("fer")?, get("frame_errors")?, get("frames")?);
    (get("fer_low").is_none() && !counts_agree(fer, errors, frames))
        .then_some((fer, errors, frames))
}

/// Each point's place on the axis `x`, and its index. Where `x` is a result, such as the mean
/// visits, the line follows the SNR.
fn places(curve: &OverlayCurve, overlay: &Overlay, x: &str) -> Result<Vec<(f64, usize)>, String> {
    let mut places = Vec::new();
    for (index, point) in curve.points.iter().enumerate() {
        let place = match SNRS.contains(&x) {
            true => snr_on(x, point, overlay, overlay.bits_per_symbol.or(curve.bits_per_symbol))?,
            false => point.get(x).copied(),
        };
        places.extend(place.map(|place| (place, index)));
    }
    let order = |&(place, index): &(f64, usize)| {
        let channel = Axis::ALL.iter().find_map(|axis| curve.points[index].get(axis.name()));
        if is_input(x) { place } else { channel.copied().unwrap_or(0.0) }
    };
    places.sort_by(|one, other| order(one).total_cmp(&order(other)));
    Ok(places)
}

/// A point's SNR on the axis `x`.
///
/// A file's Es/N0 is for a symbol of m code bits, Es = m R Eb, and paclab's is for one code bit.
fn snr_on(
    x: &str,
    point: &OverlayPoint,
    overlay: &Overlay,
    bits_per_symbol: Option<u32>,
) -> Result<Option<f64>, String> {
    let (get, rate) = (|name: &str| point.get(name).copied(), overlay.rate);
    let symbol_db = 10.0 * log10(bits_per_symbol.unwrap_or(1).into());
    let (snr, ebn0, esn0) =
        (get("snr_db"), get("ebn0_db"), get("esn0_db").map(|db| db - symbol_db));
    let convert = |axis: &str, value: Option<f64>| match axis == x {
        true => value,
        false => Some(value? + snr_offset_db(axis, rate)? - snr_offset_db(x, rate)?),
    };
    let exceeds_bpsk = esn0.zip(ebn0).is_some_and(|(esn0, ebn0)| esn0 > ebn0 + ROUNDING_DB);
    if exceeds_bpsk && x != "ebn0_db" && snr.is_none() && rate.is_none() {
        return Err(format!(
            "Es/N0 is above Eb/N0 in `{}`, so its symbols have several bits; give its \
             `bits_per_symbol` or its `rate`",
            overlay.file
        ));
    }
    let (from_ebn0, from_esn0) = (convert("ebn0_db", ebn0), convert("esn0_db", esn0));
    let agree = from_ebn0.zip(from_esn0).is_some_and(|(a, b)| (a - b).abs() <= ROUNDING_DB);
    Ok(match x {
        "ebn0_db" if ebn0.is_some() => ebn0,
        "esn0_db" if esn0.is_some() && (agree || snr.is_some()) => esn0,
        _ if snr.is_some() => convert("snr_db", snr),
        // With the modulation known, Es/N0 is right even for a run of another rate.
        _ if bits_per_symbol.is_some() && !agree => from_esn0.or(from_ebn0),
        _ => from_ebn0.or(from_esn0),
    })
}

/// A point's value in the column `y`, with the best interval that the point has.
fn estimate(point: &OverlayPoint, y: &str) -> Option<Estimate> {
    let get = |name: &str| point.get(name).copied();
    let beside = |suffix| get(&format!("{y}{suffix}"));
    let given = || Some(Estimate { value: get(y)?, low: beside("_low")?, high: beside("_high")? });
    let counted = || {
        let (errors, frames) = (get("frame_errors")? as u64, get("frames")? as u64);
        (y == "fer" && frames > 0 && errors <= frames).then(|| {
            let (low, high) = clopper_pearson_for_figures(errors, frames);
            Estimate { value: errors as f64 / frames as f64, low, high }
        })
    };
    let reach = Z_95 * beside("_stderr").unwrap_or(0.0);
    given().or_else(counted).or_else(|| Some(Estimate::around(get(y)?, reach, reach)))
}
