//! Netpbm images: PBM, PGM and PPM, as text or as bytes, and PAM.

/// An image whose header is read.
pub(super) struct Netpbm<'a> {
    pub(super) columns: u32,
    pub(super) rows: u32,
    pub(super) channels: usize,
    /// The digit after the P.
    kind: u8,
    brightest: u32,
    rest: Words<'a>,
}

/// Words between white space and comments.
struct Words<'a>(&'a [u8]);

impl<'a> Netpbm<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Option<Self> {
        let (&[_, kind], rest) = bytes.split_first_chunk()?;
        let channels = if matches!(kind, b'3' | b'6') { 3 } else { 1 };
        let mut image =
            Self { columns: 0, rows: 0, channels, kind, brightest: 1, rest: Words(rest) };
        if kind == b'7' {
            image.read_named_header()?;
        } else {
            (image.columns, image.rows) = (image.rest.number()?, image.rest.number()?);
            if !matches!(kind, b'1' | b'4') {
                image.brightest = image.rest.number()?;
            }
        }
        let is_usable =
            (1..=0xffff).contains(&image.brightest) && (1..=4).contains(&image.channels);
        (is_usable && image.columns > 0).then_some(image)
    }

    fn read_named_header(&mut self) -> Option<()> {
        loop {
            match self.rest.next()? {
                b"WIDTH" => self.columns = self.rest.number()?,
                b"HEIGHT" => self.rows = self.rest.number()?,
                b"DEPTH" => self.channels = self.rest.number()? as usize,
                b"MAXVAL" => self.brightest = self.rest.number()?,
                b"ENDHDR" => return Some(()),
                _ => {}
            }
        }
    }

    /// Each channel of each pixel, from 0 for black to 255, if all are there.
    pub(super) fn samples(mut self) -> Option<Vec<u8>> {
        let (columns, brightest) = (self.columns as usize, self.brightest);
        // One byte of white space ends the header.
        let bytes = self.rest.0.get(1..)?;
        let values: Box<dyn Iterator<Item = u32>> = match self.kind {
            // In a bitmap, 1 is black.
            b'1' => Box::new(self.rest.flatten().map(|&digit| u32::from(b'1'.wrapping_sub(digit)))),
            b'4' => Box::new(bytes.chunks_exact(columns.div_ceil(8)).flat_map(|row| {
                (0..columns).map(|column| u32::from(!row[column / 8] >> (7 - column % 8) & 1))
            })),
            b'2' | b'3' => Box::new(std::iter::from_fn(|| self.rest.number())),
            _ if brightest <= 0xff => Box::new(bytes.iter().copied().map(u32::from)),
            _ => Box::new(bytes.as_chunks().0.iter().map(|&it| u16::from_be_bytes(it).into())),
        };
        let count = columns * self.rows as usize * self.channels;
        let scaled = |value: u32| {
            (value <= brightest).then(|| ((value * 255 + brightest / 2) / brightest) as u8)
        };
        let samples: Vec<u8> = values.take(count).map(scaled).collect::<Option<_>>()?;
        (samples.len() == count).then_some(samples)
    }
}

impl Words<'_> {
    fn number(&mut self) -> Option<u32> {
        str::from_utf8(self.next()?).ok()?.parse().ok()
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let mut rest = self.0.trim_ascii_start();
        while rest.starts_with(b"#") {
            rest = rest[rest.iter().position(|byte| b"\r\n".contains(byte))?..].trim_ascii_start();
        }
        let length =
            rest.iter().take_while(|&&byte| !byte.is_ascii_whitespace() && byte != b'#').count();
        self.0 = &rest[length..];
        (length > 0).then(|| &rest[..length])
    }
}
