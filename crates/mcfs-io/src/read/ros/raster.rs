//! The pixels of a PNG, BMP or Netpbm image.

use std::io::Cursor;

use super::bmp::Bmp;
use super::netpbm::Netpbm;
use crate::kinds::Limit;
use crate::read::fault::Fault;

const BAD_HEADER: &str = "its header is faulty";
const BAD_PIXELS: &str = "it is cut short, or a pixel is faulty";

/// An image, row by row from the top.
pub(super) struct Raster {
    pub(super) columns: u32,
    pub(super) rows: u32,
    /// Grey, or red, green and blue; then alpha if their number is even.
    channels: usize,
    samples: Vec<u8>,
}

impl Raster {
    pub(super) fn decode(bytes: &[u8]) -> Result<Self, Fault> {
        let raster = match bytes {
            [0x89, b'P', b'N', b'G', ..] => Self::from_png(bytes)?,
            [b'B', b'M', ..] => Self::from_bmp(bytes)?,
            [b'P', b'1'..=b'7', ..] => Self::from_netpbm(bytes)?,
            _ => return Err(broken("its first bytes are those of none")),
        };
        let Self { columns, rows, channels, .. } = raster;
        let count = columns as usize * rows as usize * channels;
        let is_whole = count > 0 && raster.samples.len() == count;
        if is_whole { Ok(raster) } else { Err(broken(BAD_PIXELS)) }
    }

    /// The mean of the colours and the alpha of each pixel, row by row from the bottom.
    pub(super) fn pixels_upward(&self) -> impl Iterator<Item = (f64, u8)> {
        let rows = self.samples.chunks(self.columns as usize * self.channels).rev();
        rows.flat_map(|row| row.chunks(self.channels)).map(|pixel| {
            let (colours, alpha) = pixel.split_at(if pixel.len() < 3 { 1 } else { 3 });
            let sum: f64 = colours.iter().copied().map(f64::from).sum();
            (sum / colours.len() as f64, alpha.first().copied().unwrap_or(u8::MAX))
        })
    }

    fn from_png(bytes: &[u8]) -> Result<Self, Fault> {
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::EXPAND);
        let (columns, rows) = decoder.read_header_info().map_err(broken)?.size();
        check_size(columns, rows)?;
        let mut reader = decoder.read_info().map_err(broken)?;
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let frame = reader.next_frame(&mut samples).map_err(broken)?;
        samples.truncate(frame.buffer_size());
        if frame.bit_depth == png::BitDepth::Sixteen {
            let narrowed = |&pair| ((u32::from(u16::from_be_bytes(pair)) + 128) / 257) as u8;
            samples = samples.as_chunks().0.iter().map(narrowed).collect();
        }
        Ok(Self { columns, rows, channels: frame.color_type.samples(), samples })
    }

    fn from_bmp(bytes: &[u8]) -> Result<Self, Fault> {
        let image = Bmp::open(bytes).ok_or_else(|| broken(BAD_HEADER))?;
        let Bmp { columns, rows, .. } = image;
        check_size(columns, rows)?;
        let samples = image.samples().ok_or_else(|| broken(BAD_PIXELS))?;
        Ok(Self { columns, rows, channels: 4, samples })
    }

    fn from_netpbm(bytes: &[u8]) -> Result<Self, Fault> {
        let image = Netpbm::open(bytes).ok_or_else(|| broken(BAD_HEADER))?;
        let Netpbm { columns, rows, channels, .. } = image;
        check_size(columns, rows)?;
        let samples = image.samples().ok_or_else(|| broken(BAD_PIXELS))?;
        Ok(Self { columns, rows, channels, samples })
    }
}

fn check_size(columns: u32, rows: u32) -> Result<(), Limit> {
    Limit::Pixels.check(u64::from(columns) * u64::from(rows))
}

fn broken(cause: impl std::fmt::Display) -> Fault {
    Fault::at("not a PGM, PNG or BMP image", cause)
}
