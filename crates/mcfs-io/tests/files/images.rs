//! The image of a ROS map, in every encoding, as another library writes it.

use std::fs;
use std::io::Cursor;

use geo_types::Coord;
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::{DynamicImage, GrayImage, ImageFormat, Luma};
use mcfs_io::{Document, Error, Problem};

use crate::support::*;

fn open(image: &[u8]) -> Result<Problem, Error> {
    let folder = tempfile::tempdir().unwrap();
    let settings = "image: picture\nresolution: 1\norigin: [0, 0, 0]\nfree_thresh: 0.196";
    fs::write(folder.path().join("picture"), image).unwrap();
    fs::write(folder.path().join("map.yaml"), settings).unwrap();
    Problem::builder(Document::open(folder.path().join("map.yaml"))?).width(0.5).build()
}

/// The top row of nine is free, and the first pixel of the bottom row.
#[track_caller]
fn assert_is_the_hook(image: &[u8]) {
    let problem = open(image).unwrap();
    assert_area(&problem, 10.0);
    for (x, y) in [(0.5, 0.5), (8.5, 1.5)] {
        assert!(problem.workspace().contains(Coord { x, y }));
    }
    assert_says(&open(&image[..image.len() * 3 / 5]).unwrap_err(), "picture: not a PGM");
}

#[test]
fn every_encoding_gives_the_same_ground() {
    // The darkest grey that is free, beside the lightest that is not.
    let hook = GrayImage::from_fn(9, 2, |x, y| Luma([if x == 0 || y == 0 { 206 } else { 205 }]));
    let grey = DynamicImage::from(hook);
    let (colour, clear): (DynamicImage, DynamicImage) =
        (grey.to_rgb8().into(), grey.to_rgba8().into());
    let deep: [DynamicImage; 3] =
        [grey.to_luma16().into(), grey.to_luma_alpha16().into(), grey.to_rgb16().into()];
    for format in [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Pnm] {
        let deep = deep.iter().filter(|_| format == ImageFormat::Png);
        for image in [&grey, &colour, &clear].into_iter().chain(deep) {
            let mut file = Cursor::new(Vec::new());
            image.write_to(&mut file, format).unwrap();
            assert_is_the_hook(file.get_ref());
        }
    }
    for encoding in [SampleEncoding::Ascii, SampleEncoding::Binary] {
        for (image, subtype) in
            [(&grey, PnmSubtype::Graymap(encoding)), (&colour, PnmSubtype::Pixmap(encoding))]
        {
            let mut file = Vec::new();
            image.write_with_encoder(PnmEncoder::new(&mut file).with_subtype(subtype)).unwrap();
            assert_is_the_hook(&file);
        }
    }
}

#[test]
fn bitmaps_comments_and_other_ranges_are_read() {
    assert_is_the_hook(b"P1 9 2\n000000000\n0 1111 1111");
    assert_is_the_hook(b"P4\n9 2\n\x00\x00\x7f\x80");
    assert_is_the_hook(b"P2\r\n# map_saver\r\n9 2#size\n10\n9 9 9 9 9 9 9 9 9 10 8 8 8 8 8 8 8 8");
    assert_is_the_hook(
        &[&b"P5 9 2 1000\n"[..], &[3, 200].repeat(10), &[0, 200].repeat(8)].concat(),
    );
    assert_says(&open(b"P2 1 1 9 10").unwrap_err(), "a pixel is faulty");
}

#[test]
fn every_kind_of_windows_bitmap_is_read_as_that_library_reads_it() {
    let palette: &[u8] = &[0, 0, 0, 0, 255, 255, 255, 0];
    let masks = [0xf800_u32, 0x7e0, 0x1f].map(u32::to_le_bytes).concat();
    let deep = |white: &[u8]| {
        let dark = vec![0; white.len()];
        let mut rows = [[white, &dark.repeat(8)].concat(), white.repeat(9)];
        rows.iter_mut().for_each(|row| row.resize(row.len().next_multiple_of(4), 0));
        rows.concat()
    };
    let kinds = [
        (1, 0, 2_i32, palette, vec![0x80, 0, 0, 0, 0xff, 0x80, 0, 0]),
        (1, 0, -2, palette, vec![0xff, 0x80, 0, 0, 0x80, 0, 0, 0]),
        (4, 0, 2, palette, [[0x10, 0, 0, 0, 0, 0, 0, 0], [0x11; 8]].concat()),
        (4, 2, 2, palette, vec![0, 3, 0x10, 0, 6, 0, 0, 0, 9, 0x11, 0, 1]),
        (8, 1, 2, palette, vec![0, 3, 1, 0, 0, 0, 6, 0, 0, 0, 9, 1, 0, 0, 0, 1]),
        (16, 0, 2, &[], deep(&[0xff, 0x7f])),
        (16, 3, 2, &masks, deep(&[0xff, 0xff])),
        (32, 0, 2, &[], deep(&[0xff, 0xff, 0xff, 0])),
    ];
    for (bits, compression, rows, table, data) in kinds {
        let (offset, colours) = (54 + table.len() as u32, if bits <= 8 { 2 } else { 0 });
        let (size, rows, depth) =
            (offset + data.len() as u32, rows.cast_unsigned(), bits << 16 | 1);
        let header = [size, 0, offset, 40, 9, rows, depth, compression, 0, 0, 0, colours, 0];
        let file = [b"BM", header.map(u32::to_le_bytes).as_flattened(), table, &data].concat();
        let theirs = image::load_from_memory(&file).unwrap().into_luma8().into_raw();
        assert_eq!(theirs, [[255; 10].as_slice(), &[0; 8]].concat(), "{bits} {compression}");
        assert_is_the_hook(&file);
        assert_says(&open(&file[..file.len() - 5]).unwrap_err(), "cut short");
    }
}

#[test]
fn a_bitmap_whose_rows_end_within_a_byte_keeps_them_in_line() {
    let room = Problem::builder(Document::open(fixture("room.yaml")).unwrap()).width(0.3);
    assert_area(&room.build().unwrap(), (19.0 * 10.0 - 9.0) / 16.0);
}
