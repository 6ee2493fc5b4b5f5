//! Pictures of a plan: one scene, drawn as SVG or as PNG.

mod colour;
mod legend;
mod map;
#[cfg(feature = "png")]
mod png;
mod svg;

use geo_types::Coord;

pub(crate) use colour::Colour;

use crate::Report;

/// The width of every picture, in pixels.
const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 30.0;
const TEXT_SIZE: f64 = 14.0;

/// Marks in painting order, in pixels from the top left corner of a white page.
#[derive(Debug)]
pub(crate) struct Scene {
    height: f64,
    marks: Vec<Mark>,
}

#[derive(Debug)]
enum Mark {
    /// Rings, filled by the even-odd rule.
    Area {
        rings: Vec<Vec<Coord>>,
        fill: Colour,
        edge: Pen,
    },
    Line {
        points: Vec<Coord>,
        pen: Pen,
    },
    Circle {
        centre: Coord,
        radius: f64,
        fill: Option<Colour>,
        edge: Pen,
    },
    /// One line of text, from the left end of its baseline. A white halo keeps it legible on a map.
    Text {
        at: Coord,
        size: f64,
        text: String,
    },
}

#[derive(Debug, Clone, Copy)]
struct Pen {
    colour: Colour,
    width: f64,
    is_dashed: bool,
}

impl Pen {
    const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, is_dashed: false }
    }

    /// The lengths of a dash and of a gap.
    fn dashes(self) -> Option<[f64; 2]> {
        self.is_dashed.then(|| [3.0, 4.0].map(|length| length * self.width.max(1.0)))
    }
}

impl Mark {
    const HALO: Pen = Pen::solid(Colour::WHITE, 3.0);

    fn start(centre: Coord, colour: Colour) -> Self {
        Self::Circle { centre, radius: 6.0, fill: Some(colour), edge: Pen::solid(Colour::INK, 1.5) }
    }

    fn tight_turn(centre: Coord) -> Self {
        Self::Circle { centre, radius: 8.0, fill: None, edge: Pen::solid(Colour::ALARM, 2.0) }
    }

    fn unreachable(rings: Vec<Vec<Coord>>) -> Self {
        Self::Area { rings, fill: Colour::UNREACHABLE, edge: Pen::solid(Colour::ALARM, 0.6) }
    }

    fn text(x: f64, y: f64, text: String) -> Self {
        Self::Text { at: Coord { x, y }, size: TEXT_SIZE, text }
    }
}

impl Scene {
    pub(crate) fn of(report: &Report<'_>) -> Self {
        let mut scene = Self { height: MARGIN, marks: Vec::new() };
        scene.add_title(report);
        let pixels_per_metre = scene.add_map(report);
        scene.add_scale_bar(pixels_per_metre);
        scene.add_legend(report);
        scene.height = (scene.height + MARGIN / 2.0).ceil();
        scene
    }
}
