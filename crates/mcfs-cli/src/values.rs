//! The values that flags take.

use std::path::PathBuf;

use mcfs::geo_types::Coord;
use mcfs_io::{Format, ToolSwitch};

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
            _ => return None,
        })
    };
    parse().ok_or("expected a switch such as relay:0, servo:9:1900:1100 or camera:12.5")
}
