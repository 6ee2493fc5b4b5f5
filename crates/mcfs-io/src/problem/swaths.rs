//! The stretches along which work is done already.

use geo::Vector2DOps;
use geo_types::{Coord, LineString, MultiLineString};

use super::purpose::{Purpose, Purposes, Usage};
use crate::document::{Document, Shape};
use crate::error::Error;
use crate::frame::Frame;
use crate::kinds::Reached;

/// The document's lines that are done, as far as they were `reached` and with the tool on.
pub(super) fn swaths(
    document: &Document,
    usage: Usage,
    reached: &[Reached],
    frame: &Frame,
) -> Result<MultiLineString, Error> {
    let purposes = Purposes::new(document, usage);
    let lines: Vec<_> = (document.shapes())
        .filter(|(feature, shape)| purposes.of(feature, shape) == Purpose::Done)
        .filter_map(|(feature, shape)| match shape {
            Shape::Line(line) if !line.is_empty() => Some((feature, line)),
            _ => None,
        })
        .collect();
    if !reached.is_empty() && (lines.is_empty() || ![1, lines.len()].contains(&reached.len())) {
        let (name, given, robots) = ("distance reached", reached.len(), lines.len());
        return Err(Error::SettingCount { name, given, robots });
    }

    let (mut swaths, mut reached) = (Vec::new(), reached.iter().cycle());
    for (feature, line) in lines {
        let mut line = frame.project_all(line, &document.place_of(feature))?;
        if let Some(&reached) = reached.next() {
            cut_short(&mut line, reached)?;
        }
        let last = line.len() - 1;
        for range in feature.covering.clone().unwrap_or_else(|| vec![0..=last]) {
            let worked =
                line.get(*range.start()..=last.min(*range.end())).filter(|it| it.len() > 1);
            swaths.extend(worked.map(|worked| LineString(worked.to_vec())));
        }
    }
    Ok(MultiLineString(swaths))
}

/// Ends `line` where the robot stopped. The vertices before that keep their indices.
fn cut_short(line: &mut Vec<Coord>, reached: Reached) -> Result<(), Error> {
    let steps: Vec<f64> = line.windows(2).map(|step| (step[1] - step[0]).magnitude()).collect();
    let invalid = |name, expected, value| Err(Error::InvalidSetting { name, expected, value });
    let mut left = match reached {
        Reached::Distance(distance) if distance >= 0.0 => distance,
        Reached::Share(share) if (0.0..=1.0).contains(&share) => share * steps.iter().sum::<f64>(),
        Reached::Distance(value) => return invalid("distance reached", "zero or more", value),
        Reached::Share(value) => return invalid("share reached", "between 0 and 1", value),
    };
    for (vertex, step) in steps.into_iter().enumerate() {
        if left < step {
            let stop = line[vertex] + (line[vertex + 1] - line[vertex]) * (left / step);
            line.truncate(vertex + 1);
            line.extend((left > 0.0).then_some(stop));
            break;
        }
        left -= step;
    }
    Ok(())
}
