//! What front ends know of a setting, and how its value is read.

use std::ops::{Bound, RangeBounds};

use super::value::Value;

/// One setting of a [`Request`](super::Request).
#[derive(Debug, Clone)]
pub struct Setting {
    /// Its key in a file, which is its flag without the hyphens in front.
    pub key: String,
    /// The letter of its short flag.
    pub short: Option<char>,
    /// What it does, in a sentence without a full stop.
    pub help: &'static str,
    /// What the help calls its value.
    pub value_name: Option<&'static str>,
    /// What it bears on.
    pub group: Group,
    /// What its value is.
    pub kind: Kind,
    /// The words that it takes, each with its meaning.
    pub words: &'static [(&'static str, &'static str)],
    /// Whether it takes a list of such values.
    pub is_repeatable: bool,
    check: fn(&Value) -> Result<(), Expected>,
    domain: Option<Domain>,
}

/// What a setting bears on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    /// The ground, the job and the robots.
    Problem,
    /// How to plan.
    Method,
    /// The files to write.
    Output,
    /// The summary.
    Summary,
}

/// What a setting's value is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// On or off.
    Switch,
    /// A number, or text.
    Plain,
    /// One of [`Setting::words`].
    Choice,
    /// Numbers with commas between them, any of which may be negative.
    Coordinates,
    /// The name of a file, or one of [`Setting::words`].
    File,
}

/// What a value should have been, as in "a positive number".
pub(super) type Expected = String;

/// The type of a setting.
pub(super) trait FromValue: Sized {
    const KIND: Kind = Kind::Plain;
    const WORDS: &'static [(&'static str, &'static str)] = &[];
    const IS_REPEATABLE: bool = false;

    fn from_value(value: &Value) -> Result<Self, Expected>;
}

/// The numbers that the planner takes for a setting, and what to call them.
///
/// The planner has the last word. This lets a settings file name the line of a fault.
#[derive(Debug, Clone, Copy)]
pub(super) struct Domain((Bound<f64>, Bound<f64>), &'static str);

pub(super) const POSITIVE: Domain =
    Domain((Bound::Excluded(0.0), Bound::Included(f64::MAX)), "a positive number");
pub(super) const ZERO_OR_MORE: Domain = Domain::closed(f64::MAX, "a number, zero or more");
pub(super) const PERCENTAGE: Domain = Domain::closed(100.0, "a number from 0 to 100");
pub(super) const SHARE: Domain = Domain::closed(1.0, "a number from 0 to 1");

impl Domain {
    const fn closed(most: f64, name: &'static str) -> Self {
        Self((Bound::Included(0.0), Bound::Included(most)), name)
    }
}

impl Setting {
    pub(super) fn new<T: FromValue>(field: &str, help: &'static str, group: Group) -> Self {
        Self {
            key: field.replace('_', "-"),
            short: None,
            help: help.trim(),
            value_name: None,
            group,
            kind: T::KIND,
            words: T::WORDS,
            is_repeatable: T::IS_REPEATABLE,
            check: |value| read::<T>(value).map(drop),
            domain: None,
        }
    }

    pub(super) fn value(self, name: &'static str) -> Self {
        Self { value_name: Some(name), ..self }
    }

    pub(super) fn short(self, letter: char) -> Self {
        Self { short: Some(letter), ..self }
    }

    pub(super) fn within(self, domain: Domain) -> Self {
        Self { domain: Some(domain), ..self }
    }

    /// Checks that a value is of the setting's type.
    ///
    /// # Errors
    ///
    /// What was expected instead, as in "a positive number".
    pub fn check(&self, value: &Value) -> Result<(), String> {
        (self.check)(value)
    }

    pub(super) fn check_domain(&self, value: &Value) -> Result<(), Expected> {
        let Some(Domain(bounds, name)) = self.domain else { return Ok(()) };
        let mut numbers = value.items().iter().filter_map(Value::number);
        if numbers.all(|number| bounds.contains(&number)) { Ok(()) } else { Err(name.into()) }
    }
}

/// Reads a value. A list of one will do where one is wanted.
pub(super) fn read<T: FromValue>(value: &Value) -> Result<T, Expected> {
    match value.items() {
        [only] if !T::IS_REPEATABLE => T::from_value(only),
        _ => T::from_value(value),
    }
}

impl<T: FromValue> FromValue for Option<T> {
    const KIND: Kind = T::KIND;
    const WORDS: &'static [(&'static str, &'static str)] = T::WORDS;

    fn from_value(value: &Value) -> Result<Self, Expected> {
        or_none(T::from_value(value).map(Some), value)
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    const KIND: Kind = T::KIND;
    const WORDS: &'static [(&'static str, &'static str)] = T::WORDS;
    const IS_REPEATABLE: bool = true;

    fn from_value(value: &Value) -> Result<Self, Expected> {
        let items = value.items();
        let is_number = |item: &Value| item.number().is_some();
        if T::KIND == Kind::Coordinates && !items.is_empty() && items.iter().all(is_number) {
            return Ok(vec![T::from_value(value)?]);
        }
        or_none(items.iter().map(read).collect(), value)
    }
}

/// `none` takes back what a settings file has set, unless it is a value of the setting itself.
fn or_none<T: Default>(read: Result<T, Expected>, value: &Value) -> Result<T, Expected> {
    match value.items() {
        [only] if only.is_word("none") => Ok(read.unwrap_or_default()),
        _ => read,
    }
}
