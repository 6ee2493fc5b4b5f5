//! Windows bitmaps: with a palette or with masks, plain or in runs.

use std::iter::repeat_n;

const OLD_HEADER: u32 = 12;
/// Headers of this size or more have a mask for alpha.
const HEADER_WITH_ALPHA: u32 = 56;

/// An image whose header is read.
pub(super) struct Bmp<'a> {
    pub(super) columns: u32,
    pub(super) rows: u32,
    is_top_down: bool,
    is_in_runs: bool,
    bits: usize,
    /// Blue, green and red of each colour, where a pixel has up to 8 bits.
    palette: Vec<&'a [u8]>,
    /// The bits of red, green, blue and alpha, where it has more.
    masks: [u32; 4],
    data: &'a [u8],
}

impl<'a> Bmp<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Option<Self> {
        let field = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
        let (offset, header) = (field(10)? as usize, field(14)?);
        let (columns, rows, bits, compression, entry) = match header {
            OLD_HEADER => (field(18)? & 0xffff, field(18)? >> 16, field(22)? >> 16, 0, 3),
            40.. => (field(18)?, field(22)?, field(26)? >> 16, field(30)?, 4),
            _ => return None,
        };
        let masks = match (compression, bits) {
            (0, 16) => [0x7c00, 0x3e0, 0x1f, 0],
            (0, 1 | 2 | 4 | 8 | 24 | 32) | (1, 8) | (2, 4) => [0xff_0000, 0xff00, 0xff, 0],
            (3, 16 | 32) if header < HEADER_WITH_ALPHA => [field(54)?, field(58)?, field(62)?, 0],
            (3, 16 | 32) => [field(54)?, field(58)?, field(62)?, field(66)?],
            _ => return None,
        };
        let palette = bytes.get(14..offset)?.get(header as usize..)?;
        Some(Self {
            columns,
            rows: rows.cast_signed().unsigned_abs(),
            is_top_down: rows.cast_signed() < 0,
            is_in_runs: matches!(compression, 1 | 2),
            bits: bits as usize,
            palette: palette.chunks_exact(entry).take(256).collect(),
            masks,
            data: &bytes[offset..],
        })
    }

    /// Red, green, blue and alpha of each pixel from the top, as far as they are there.
    pub(super) fn samples(&self) -> Option<Vec<u8>> {
        let columns = Some(self.columns as usize).filter(|&columns| columns > 0)?;
        let mut pixels = Vec::new();
        if self.is_in_runs {
            pixels = self.expand_runs()?;
        } else {
            let stride = (columns * self.bits).div_ceil(32) * 4;
            for row in self.data.chunks(stride).take(self.rows as usize) {
                for column in 0..columns {
                    pixels.push(self.colour(row, column)?);
                }
            }
        }
        let mut rows: Vec<_> = pixels.chunks(columns).collect();
        if !self.is_top_down {
            rows.reverse();
        }
        Some(rows.concat().into_flattened())
    }

    fn colour(&self, row: &[u8], column: usize) -> Option<[u8; 4]> {
        let (bits, first) = (self.bits, column * self.bits);
        if bits <= 8 {
            let index = usize::from(*row.get(first / 8)?) >> (8 - bits - first % 8);
            let colour = self.palette.get(index % (1 << bits))?;
            return Some([colour[2], colour[1], colour[0], u8::MAX]);
        }
        let bytes = row.get(first / 8..(first + bits) / 8)?.iter().rev();
        let value = bytes.fold(0, |value, &byte| value << 8 | u64::from(byte));
        let channel = |mask: u64| ((value & mask) * 255 + mask / 2).checked_div(mask);
        Some(self.masks.map(|mask| channel(mask.into()).map_or(u8::MAX, |level| level as u8)))
    }

    /// Pixels that the runs leap over are transparent, and so unknown.
    fn expand_runs(&self) -> Option<Vec<[u8; 4]>> {
        let (columns, rows) = (self.columns as usize, self.rows as usize);
        let mut pixels = vec![[0; 4]; columns * rows];
        let (mut rest, mut x, mut y) = (self.data, 0, 0);
        while y < rows {
            let (count, run, skipped) = match *rest {
                [0, 0, ..] => {
                    (x, y) = (0, y + 1);
                    (0, Vec::new(), 2)
                }
                [0, 1, ..] => break,
                [0, 2, right, up, ..] => {
                    (x, y) = (x + usize::from(right), y + usize::from(up));
                    (0, Vec::new(), 4)
                }
                [0, count @ 3..=255, ref run @ ..] => {
                    let length = (usize::from(count) * self.bits).div_ceil(16) * 2;
                    (count, run.get(..length)?.to_vec(), 2 + length)
                }
                [count @ 1..=255, byte, ..] => (count, repeat_n(byte, count.into()).collect(), 2),
                _ => return None,
            };
            // Some writers pad a row with further pixels.
            for index in 0..usize::from(count).min(columns.saturating_sub(x)) {
                pixels[y * columns + x + index] = self.colour(&run, index)?;
            }
            (x, rest) = (x + usize::from(count), &rest[skipped..]);
        }
        Some(pixels)
    }
}
