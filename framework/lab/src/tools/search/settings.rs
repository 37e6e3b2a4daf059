//! The settings of a sequential decoder, as the coordinates of a search.

use libm::{exp, log};
use paclab_model::{Error, Result};
use paclab_plugin::abi::PACLAB_FORM_NUMBERS;
use paclab_runner::spec::Choice;
use serde_yaml::{Mapping, Value};

/// The factors of the bias's shape, unless the decoder comes with a list of its own.
const FACTORS: usize = 9;
/// The limit starts at this many visits for each bit of the code, unless the decoder has one.
const FIRST_LIMIT: usize = 32;

/// A decoder, with the numbers that the search may change.
#[derive(Clone)]
pub struct Settings {
    decoder: Value,
    numbers: Vec<Number>,
}

#[derive(Clone, Copy)]
struct Number {
    parameter: Parameter,
    value: f64,
    range: (f64, f64),
}

#[derive(Clone, Copy, PartialEq)]
enum Parameter {
    Scale,
    FrozenScale,
    Delta,
    MaxVisits,
}

impl Parameter {
    fn name(self) -> &'static str {
        match self {
            Self::Scale => "scale",
            Self::FrozenScale => "frozen_scale",
            Self::Delta => "delta",
            Self::MaxVisits => "max_visits",
        }
    }

    /// The size of a unit, which is a change that shows above the noise and over which the visits
    /// are still smooth. Δ and the limit change by a factor, so theirs is a unit of the logarithm.
    fn unit(self) -> f64 {
        match self {
            Self::Scale => 0.1,
            Self::FrozenScale => 0.06,
            Self::Delta => 0.15,
            Self::MaxVisits => 0.3,
        }
    }

    fn is_logarithmic(self) -> bool {
        matches!(self, Self::Delta | Self::MaxVisits)
    }

    fn units(self, value: f64) -> f64 {
        (if self.is_logarithmic() { log(value) } else { value }) / self.unit()
    }

    fn moved(self, value: f64, units: f64) -> f64 {
        let change = units * self.unit();
        if self.is_logarithmic() { value * exp(change) } else { value + change }
    }

    /// What is simulated is rounded as it will be printed.
    fn to_yaml(self, value: f64) -> Value {
        match self {
            Self::MaxVisits => (value.round() as u64).into(),
            _ => ((value * 1000.0).round() / 1000.0).into(),
        }
    }
}

/// The decoder as it was given, but as a map even if that was a bare name, so that keys can be added.
pub fn as_mapping(decoder: &Choice) -> Mapping {
    match decoder.to_yaml(false) {
        Value::Mapping(given) => given,
        _ => Mapping::from_iter([("type".into(), decoder.plugin().name.as_str().into())]),
    }
}

impl Settings {
    /// Those of `decoder`, for a code of this length.
    pub fn of(decoder: &Choice, length: usize) -> Result<Self> {
        let plugin = decoder.plugin();
        let declared = |name| plugin.params.iter().find(|param| param.name == name);
        if !declared("scale").is_some_and(|scale| scale.accepts(PACLAB_FORM_NUMBERS)) {
            return Err(Error::bad_input(format!(
                "the decoder {} has no list `scale` that shapes a bias; give fano, bounded-fano or \
                 stack as --decoder",
                plugin.name
            )));
        }
        let (given, mut numbers) = (decoder.to_yaml(true), Vec::new());
        for parameter in
            [Parameter::Scale, Parameter::FrozenScale, Parameter::Delta, Parameter::MaxVisits]
        {
            let Some(declared) = declared(parameter.name()) else { continue };
            let values = match (&given[parameter.name()], parameter) {
                (Value::Sequence(list), _) if list.len() > 1 => {
                    list.iter().filter_map(Value::as_f64).collect()
                }
                (Value::Sequence(list), _) => {
                    vec![list.first().and_then(Value::as_f64).unwrap_or(1.0); FACTORS]
                }
                (value, Parameter::Scale) => vec![value.as_f64().unwrap_or(1.0); FACTORS],
                (value, Parameter::MaxVisits) => {
                    vec![value.as_f64().unwrap_or((FIRST_LIMIT * length) as f64)]
                }
                (value, _) => Vec::from_iter(value.as_f64()),
            };
            let (least, most) = declared.range.unwrap_or((0.0, f64::MAX));
            let range = if parameter == Parameter::MaxVisits {
                (least.max(1.0), most.min(1e15))
            } else {
                (least, most)
            };
            numbers.extend(values.into_iter().map(|value| Number { parameter, value, range }));
        }
        Ok(Self { decoder: as_mapping(decoder).into(), numbers })
    }

    pub fn dimension(&self) -> usize {
        self.numbers.len()
    }

    /// The limit on a frame's visits, if the decoder has one.
    pub fn limit(&self) -> Option<f64> {
        self.values(Parameter::MaxVisits).next()
    }

    /// These settings, with each coordinate moved by its number of units.
    pub fn moved(&self, units: &[f64]) -> Self {
        let mut moved = self.clone();
        for (Number { parameter, value, range }, &units) in moved.numbers.iter_mut().zip(units) {
            *value = parameter.moved(*value, units).clamp(range.0, range.1);
        }
        moved
    }

    /// The units by which each coordinate must move to reach `other`.
    pub fn way_to(&self, other: &Self) -> Vec<f64> {
        let units = |(from, to): (&Number, &Number)| {
            from.parameter.units(to.value) - from.parameter.units(from.value)
        };
        self.numbers.iter().zip(&other.numbers).map(units).collect()
    }

    /// The decoder as a spec would give it.
    pub fn to_yaml(&self) -> Value {
        let mut decoder = self.decoder.clone();
        let factors = self.values(Parameter::Scale);
        decoder["scale"] = factors.map(|factor| Parameter::Scale.to_yaml(factor)).collect();
        for number in self.numbers.iter().filter(|number| number.parameter != Parameter::Scale) {
            decoder[number.parameter.name()] = number.parameter.to_yaml(number.value);
        }
        decoder
    }

    fn values(&self, parameter: Parameter) -> impl Iterator<Item = f64> {
        self.numbers
            .iter()
            .filter(move |number| number.parameter == parameter)
            .map(|number| number.value)
    }
}
