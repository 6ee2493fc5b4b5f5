//! What tidiness is worth, as lengths of driving.

use crate::piece::Piece;

/// In turns: for leaving or joining a block of rows out of its order, and for doing so on a lap.
const ROW_FEE: f64 = 0.3;
const LAP_FEE: f64 = 0.05;
/// For two rows side by side that go to different robots: a turn, and this share of a row.
const BORDER_FEE: f64 = 0.045;
/// No fee is over this share of one robot's work, or a small job could not be balanced.
const MAX_SHARE: f64 = 0.004;

#[derive(Debug, Clone)]
pub(crate) struct Fees {
    /// About half the length of a turn, which is the scale of most choices.
    pub(crate) turn: f64,
    /// For each piece, its part of the fee for a link that departs from the regular order.
    pub(crate) irregular: Vec<f64>,
    pub(crate) border: f64,
}

impl Fees {
    pub(crate) fn new(pieces: &[Piece], robots: usize, width: f64) -> Self {
        let turn = pieces.iter().map(|piece| piece.radius).fold(0.0, f64::max) + 2.0 * width;
        let worked = pieces.iter().filter(|piece| !piece.work.is_empty());
        let most = MAX_SHARE * worked.clone().map(|piece| piece.line.length()).sum::<f64>()
            / robots as f64;
        let rows: Vec<_> =
            worked.filter(|piece| piece.is_row).map(|row| row.line.length()).collect();
        let row = rows.iter().sum::<f64>() / rows.len().max(1) as f64;
        let irregular =
            |piece: &Piece| (turn * if piece.is_row { ROW_FEE } else { LAP_FEE }).min(most / 3.0);
        Self {
            turn,
            irregular: pieces.iter().map(irregular).collect(),
            border: (turn + BORDER_FEE * row).min(most),
        }
    }
}
