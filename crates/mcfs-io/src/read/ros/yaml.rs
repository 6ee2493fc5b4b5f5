//! The settings at the top level of a YAML file.

use std::collections::HashMap;

use granit_parser::{Event, Parser};

use crate::kinds::{Limit, quoted};
use crate::read::fault::Fault;

/// No setting has this many words, so no alias need repeat more.
const MOST_WORDS: usize = 4;

/// The words of each key: one for a plain value, and several for a list.
pub(super) struct Settings(HashMap<String, Vec<String>>);

/// A list or a mapping that has not ended yet.
#[derive(Default)]
struct Open {
    anchor: usize,
    words: Vec<String>,
}

impl Settings {
    pub(super) fn parse(text: &str) -> Result<Self, Fault> {
        Limit::check_brackets(text)?;
        let (mut open, mut anchors) = (Vec::<Open>::new(), HashMap::<usize, Vec<String>>::new());
        let (mut settings, mut key) = (HashMap::new(), None);
        for event in Parser::new_from_str(text) {
            let (event, _) = event.map_err(|error| Fault::at("not a ROS map", error))?;
            let Open { anchor, words } = match event {
                Event::Scalar { .. } | Event::SequenceStart { .. } if open.is_empty() => break,
                Event::Scalar { value, anchor_id, .. } => {
                    Open { anchor: anchor_id, words: vec![value.into_owned()] }
                }
                Event::Alias { anchor_id, .. } => {
                    Open { anchor: 0, words: anchors.get(&anchor_id).cloned().unwrap_or_default() }
                }
                Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                    open.push(Open { anchor: anchor_id, words: Vec::new() });
                    Limit::Nesting.check(open.len())?;
                    continue;
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                    open.pop().unwrap_or_default()
                }
                _ => continue,
            };
            anchors.insert(anchor, words.clone());
            match open.as_mut_slice() {
                [] => {}
                [_] => match key.take() {
                    None => key = Some(words.concat()),
                    Some(key) if key == "<<" => return Err(Fault::new("merge keys are not read")),
                    Some(key) if settings.contains_key(&key) => {
                        return Err(Fault::new(format_args!("{} is given twice", quoted(&key))));
                    }
                    Some(key) => drop(settings.insert(key, words)),
                },
                [.., within] => {
                    within.words.extend(words.into_iter().take(MOST_WORDS - within.words.len()));
                }
            }
        }
        Ok(Self(settings))
    }

    /// The value of `key`, unless it has none.
    pub(super) fn word(&self, key: &str) -> Result<Option<&str>, Fault> {
        match self.0.get(key).map(Vec::as_slice) {
            None => Ok(None),
            Some([word]) if ["", "~", "null"].contains(&word.to_lowercase().as_str()) => Ok(None),
            Some([word]) => Ok(Some(word)),
            Some(_) => Err(Fault::new(format_args!("{key} must be a single value"))),
        }
    }

    /// Finite numbers. Like ROS, this takes them in quotes too.
    pub(super) fn numbers<const N: usize>(&self, key: &str) -> Result<[f64; N], Fault> {
        let number = |word: &String| {
            let number = word.trim().parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| {
                Fault::at(key, format_args!("{} is not a finite number", quoted(word)))
            })
        };
        let words = self.0.get(key).ok_or_else(|| missing(key))?;
        let numbers: Vec<f64> = words.iter().map(number).collect::<Result<_, _>>()?;
        numbers.try_into().map_err(|_| Fault::new(format_args!("{key} must hold {N} number(s)")))
    }
}

pub(super) fn missing(key: &str) -> Fault {
    Fault::new(format_args!("not a ROS map: it has no {key}"))
}
