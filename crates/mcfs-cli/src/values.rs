//! The values that flags take.

use std::path::{Path, PathBuf};

use mcfs::End;
use mcfs::geo_types::Coord;
use mcfs_io::{Format, Reached, ToolSwitch};

/// The word for no place in particular.
pub(crate) const ANYWHERE: &str = "anywhere";

/// A file of work that is done, and how far its lines were driven.
#[derive(Debug, Clone)]
pub(crate) struct Done {
    pub(crate) file: PathBuf,
    pub(crate) reached: Vec<Reached>,
}

pub(crate) fn end(text: &str) -> Result<End, &'static str> {
    if text.eq_ignore_ascii_case(ANYWHERE) {
        return Ok(End::Anywhere);
    }
    point(text).map(End::At).map_err(|_| "expected a point such as 2.5,-1, or anywhere")
}

pub(crate) fn done(text: &str) -> Result<Done, &'static str> {
    let Some((file, list)) = text.rsplit_once('@').filter(|_| !Path::new(text).exists()) else {
        return Ok(Done { file: text.into(), reached: Vec::new() });
    };
    let reached = |word: &str| match word.trim().strip_suffix('%') {
        Some(percent) => finite(percent).map(|percent| Reached::Share(percent / 100.0)),
        None => finite(word.trim()).map(Reached::Distance),
    };
    match list.split(',').map(reached).collect() {
        Ok(reached) => Ok(Done { file: file.into(), reached }),
        Err(_) => {
            Err("expected a file, or one with lengths or percentages, as in plan.geojson@120,45%")
        }
    }
}

pub(crate) fn point(text: &str) -> Result<Coord, &'static str> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|part| part.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x, y]) => Ok(Coord { x, y }),
        _ => Err("expected two numbers with a comma between them, such as 2.5,-1"),
    }
}

pub(crate) fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("expected a finite number")
}

pub(crate) fn output(text: &str) -> Result<PathBuf, mcfs_io::Error> {
    Format::from_path(text).map(|_| text.into())
}

pub(crate) fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text).ok().filter(|&number| number > 0.0).ok_or("expected a positive number")
}

pub(crate) fn tool_switch(text: &str) -> Result<ToolSwitch, &'static str> {
    let text = text.to_lowercase();
    let parse = || {
        Some(match text.split(':').collect::<Vec<_>>()[..] {
            ["relay", number] => ToolSwitch::Relay(number.parse().ok()?),
            ["servo", channel, on, off] => ToolSwitch::Servo {
                channel: channel.parse().ok()?,
                on: on.parse().ok()?,
                off: off.parse().ok()?,
            },
            ["camera", distance] => ToolSwitch::Camera(positive(distance).ok()?),
            ["actuator"] => actuator("1", "1", "-1")?,
            ["actuator", number] => actuator(number, "1", "-1")?,
            ["actuator", number, on, off] => actuator(number, on, off)?,
            _ => return None,
        })
    };
    parse().ok_or(if text.starts_with("actuator") {
        "expected actuator:NUMBER or actuator:NUMBER:ON:OFF, with a number from 1 to 6 and values \
         from -1 to 1"
    } else {
        "expected a switch such as relay:0, servo:9:1900:1100, actuator:1 or camera:12.5"
    })
}

fn actuator(number: &str, on: &str, off: &str) -> Option<ToolSwitch> {
    let value = |text: &str| text.parse().ok().filter(|value| (-1.0..=1.0).contains(value));
    let number = number.parse().ok().filter(|number| (1..=6).contains(number))?;
    Some(ToolSwitch::Actuator { number, on: value(on)?, off: value(off)? })
}
