//! Who the robots are.

use geo_types::Coord;

use super::member::{Member, Start};
use crate::document::{Document, Feature, Role, Shape};
use crate::error::Error;
use crate::kinds::{Limit, Warnings};

/// What the caller says about the robots.
#[derive(Debug, Clone, Default)]
pub(super) struct Fleet {
    pub(super) starts: Vec<Coord>,
    pub(super) count: Option<usize>,
    pub(super) speeds: Vec<f64>,
    pub(super) turn_radius: Option<f64>,
    /// The robots of a plan that is to be measured.
    recorded: Vec<Member>,
}

impl Fleet {
    pub(super) fn record(&mut self, plan: &Document) {
        self.recorded = plan.lines().map(|(feature, _)| member(feature, None)).collect();
    }

    /// The robots, with starts that are not yet on the plane.
    pub(super) fn members(
        &self,
        document: &Document,
        warnings: &mut Warnings,
    ) -> Result<Vec<Member>, Error> {
        let mut members: Vec<Member> = if self.starts.is_empty() {
            members_of(document, warnings)
        } else {
            self.starts.iter().map(|&start| member(&Feature::default(), Some(start))).collect()
        };

        let starts = members.len();
        let implied = if starts > 1 { starts } else { self.recorded.len().max(1) };
        let robots = self.count.unwrap_or(implied);
        Limit::Robots.check(robots).map_err(Error::too_large(format!("a fleet of {robots}")))?;
        if robots == 0 {
            let (name, expected) = ("number of robots", "at least 1");
            return Err(Error::InvalidSetting { name, expected, value: 0.0 });
        }
        if starts > 1 && robots != starts {
            return Err(Error::RobotCount { robots, starts });
        }
        if self.speeds.len() > 1 && self.speeds.len() != robots {
            return Err(Error::SpeedCount { speeds: self.speeds.len(), robots });
        }

        members.resize(robots, members.first().cloned().unwrap_or_default());
        for (member, recorded) in members.iter_mut().zip(&self.recorded) {
            member.speed = recorded.speed.or(member.speed);
            member.turn_radius = recorded.turn_radius.or(member.turn_radius);
        }
        let mut speeds = self.speeds.iter().copied().cycle();
        for member in &mut members {
            member.speed = speeds.next().or(member.speed);
            member.turn_radius = self.turn_radius.or(member.turn_radius);
        }
        Ok(members)
    }
}

/// A robot for each of the document's points that is a start.
fn members_of(document: &Document, warnings: &mut Warnings) -> Vec<Member> {
    let mut members = Vec::new();
    for (feature, shape) in document.shapes() {
        let Shape::Point(point) = shape else { continue };
        match &feature.role {
            Role::Unstated | Role::Workspace | Role::Start => {
                members.push(member(feature, Some(*point)));
            }
            Role::Obstacle | Role::Home => {}
            Role::Marker => warnings.add(document.place_of(feature), "is a marker, and no robot"),
            role => warnings.add(
                format_args!("{} with role {role}", document.place_of(feature)),
                "is no robot; a point's role is start, end or marker",
            ),
        }
    }
    members
}

fn member(feature: &Feature, start: Option<Coord>) -> Member {
    Member {
        name: feature.name.clone(),
        start: start.map(|given| Start { planar: given, given }),
        speed: feature.speed,
        turn_radius: feature.turn_radius,
    }
}
