//! A data set that the user writes out.

mod forms;
mod mistakes;

use paclab_coding::bits::reversed_index;
use paclab_plugin::{About, Design, Param, Result, Rule, Setup, Warner, ensure};

use crate::order::best;
use forms::Form;
use mistakes::{bit_reversed, looks_bit_reversed, looks_like_a_frozen_set, positions};

pub(crate) struct Explicit {
    form: Form,
    first_index: Option<usize>,
    is_bit_reversed: bool,
    warner: Warner,
}

impl Rule for Explicit {
    const ABOUT: About = About::new("explicit", "1", "A given data set").params(&[
        Param::integers("indices", "The data positions").or_file().optional().bare(),
        Param::text("hex", "Or a mask of N bits in hexadecimal, with index 0 as its top bit")
            .optional(),
        Param::integers("frozen", "Or the frozen positions").or_file().optional(),
        Param::integers("mask", "Or N bits, with a 1 at each data position")
            .choices(&[])
            .or_file()
            .optional(),
        Param::integers(
            "order",
            "Or the positions from best to worst, of which the best are taken",
        )
        .or_file()
        .optional(),
        Param::integers("file", "Or a file of data positions, a mask or a reliability order")
            .or_file()
            .optional(),
        Param::integer("first_index", "What positions count from; 0 if left out")
            .range(0.0, 1.0)
            .optional(),
        Param::boolean("bit_reversed", "Whether the positions are in bit-reversed order")
            .optional(),
    ]);

    fn new(setup: &Setup) -> Result<Self> {
        Ok(Self {
            form: Form::read(setup)?,
            first_index: setup.integer("first_index").ok().map(|first| first as usize),
            is_bit_reversed: setup.boolean("bit_reversed").unwrap_or(false),
            warner: setup.warner(),
        })
    }

    fn select(&self, length: usize, count: usize) -> Result<Vec<usize>> {
        self.select_for(&Design::new(length, count))
    }

    fn select_for(&self, design: &Design) -> Result<Vec<usize>> {
        let length = design.outputs.len();
        // The bits of an index mean something only in a whole polar transform.
        let is_transform = length.is_power_of_two();
        ensure!(
            is_transform || !self.is_bit_reversed,
            "`bit_reversed` needs a power of two, not n = {length}"
        );
        let is_data = self.data_mask(design)?;
        self.check_count(&is_data, design)?;
        if is_transform {
            self.warn_of_mistakes(&is_data, design);
        }
        Ok(positions(&is_data).collect())
    }
}

impl Explicit {
    /// Marks the data positions, in natural order.
    fn data_mask(&self, design: &Design) -> Result<Vec<bool>> {
        let length = design.outputs.len();
        let natural =
            |mask: Vec<bool>| if self.is_bit_reversed { bit_reversed(&mask) } else { mask };
        match &self.form {
            Form::Order(order) => self.best_of(order, design),
            Form::IndicesOrOrder(list) if list.len() >= length => self.best_of(list, design),
            Form::Indices(list) | Form::IndicesOrOrder(list) => {
                self.marks(list, length).map(natural)
            }
            Form::Frozen(list) => {
                let is_frozen = natural(self.marks(list, length)?);
                Ok((0..length).map(|index| !is_frozen[index] && !design.excludes(index)).collect())
            }
            Form::Mask(mask) => {
                let found = mask.len();
                ensure!(found == length, "the mask has {found} bits, and the transform {length}");
                Ok(natural(mask.clone()))
            }
            Form::Hex(mask) => {
                let (found, digits) = (mask.len() / 4, length.div_ceil(4));
                ensure!(
                    found == digits,
                    "`hex` has {found} digits, and N = {length} needs {digits}, leading zeros included"
                );
                self.marks(&Vec::from_iter(positions(mask)), length).map(natural)
            }
        }
    }

    /// Marks the listed ones among `length` positions.
    fn marks(&self, list: &[usize], length: usize) -> Result<Vec<bool>> {
        let (first, last) =
            (self.first_index.unwrap_or(0), list.iter().copied().max().unwrap_or(0));
        let counts_from_one = self.first_index.is_none() && last == length && !list.contains(&0);
        let advice =
            if counts_from_one { "; if these count from 1, add `first_index: 1`" } else { "" };
        ensure!(
            last < length,
            "index {} is out of range: with N = {length}, indices go from {first} to {}{advice}",
            last.saturating_add(first),
            length - 1 + first
        );
        let mut is_listed = vec![false; length];
        list.iter().for_each(|&index| is_listed[index] = true);
        Ok(is_listed)
    }

    /// Marks the best positions of an order. That of a longer transform serves a shorter one too.
    fn best_of(&self, order: &[usize], design: &Design) -> Result<Vec<bool>> {
        let length = design.outputs.len();
        let own_length =
            if order.len().is_power_of_two() { order.len().max(length) } else { length };
        self.marks(order, own_length)?;
        let natural = |&index: &usize| match self.is_bit_reversed {
            true => reversed_index(index, own_length.ilog2()),
            false => index,
        };
        let mut worst_first =
            Vec::from_iter(order.iter().map(natural).filter(|&index| index < length));
        // Index 0 is the worst position on every channel, so an order that starts there ascends.
        if order.len() < length || order[0] != 0 {
            worst_first.reverse();
        } else if matches!(self.form, Form::Order(_)) {
            let warning = "this order starts with the worst position, so it is read from its end";
            self.warner.warn("order", warning);
        }
        self.marks(&best(worst_first, design), length)
    }

    fn check_count(&self, is_data: &[bool], design: &Design) -> Result<()> {
        let (given, count) = (positions(is_data).count(), design.count);
        let advice = if given + count == is_data.len() {
            format!("; the other positions would fit, so {}", self.form.how_to_complement())
        } else {
            String::new()
        };
        ensure!(
            given == count,
            "the data set has {given} positions, and the code needs {count}: k, plus any CRC \
             bits{advice}"
        );
        Ok(())
    }

    fn warn_of_mistakes(&self, is_data: &[bool], design: &Design) {
        let is_usable = Vec::from_iter((0..is_data.len()).map(|index| !design.excludes(index)));
        let may_count_from_one = self.first_index.is_none()
            && matches!(&self.form, Form::Frozen(list) if list.contains(&1) && !list.contains(&0));
        let warning = if looks_like_a_frozen_set(is_data, &is_usable) {
            let problem = "this puts the data on the less reliable bit channels";
            format!("{problem}, and freezes the better ones; {}", self.form.how_to_complement())
        } else if may_count_from_one && is_data[0] {
            "index 0, the worst position, is not frozen; if these count from 1, add `first_index: 1`"
                .to_owned()
        } else if !is_usable.contains(&false) && looks_bit_reversed(is_data) {
            let (order, cure) = if self.is_bit_reversed {
                ("natural", "remove `bit_reversed`")
            } else {
                ("bit-reversed", "use {type: explicit, bit_reversed: true, ...}")
            };
            format!(
                "these positions seem to be in {order} order, as reversing their bits gives more \
                 reliable bit channels; if so, {cure}"
            )
        } else {
            return;
        };
        self.warner.warn("", warning);
    }
}
