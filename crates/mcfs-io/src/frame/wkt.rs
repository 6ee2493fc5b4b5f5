//! Picks single facts out of the well-known text of a coordinate system.

/// The keywords of systems that place a point on the ground.
const HORIZONTAL: [&str; 9] = [
    "PROJCS",
    "PROJCRS",
    "PROJECTEDCRS",
    "GEOGCS",
    "GEOGCRS",
    "GEOGRAPHICCRS",
    "GEODCRS",
    "GEODETICCRS",
    "LOCAL_CS",
];

/// The horizontal part of a compound system, whose heights have a datum and a unit of their own.
///
/// ESRI writes one as `PROJCS[...],VERTCS[...]`, and others wrap both parts in a further element.
pub(super) fn horizontal(wkt: &str) -> &str {
    element(wkt, &HORIZONTAL).unwrap_or(wkt)
}

/// The first element with one of these keywords, up to its closing bracket.
pub(super) fn element<'a>(wkt: &'a str, keywords: &[&str]) -> Option<&'a str> {
    let (mut is_quoted, mut depth) = (false, 0_usize);
    let (mut word, mut found) = (0, None);
    for (at, byte) in wkt.bytes().enumerate() {
        is_quoted ^= byte == b'"';
        match byte {
            _ if is_quoted => continue,
            b'[' | b'(' => {
                let keyword = wkt[word..at].trim();
                if found.is_none() && keywords.iter().any(|it| it.eq_ignore_ascii_case(keyword)) {
                    found = Some((word, depth));
                }
                depth += 1;
            }
            b']' | b')' => depth = depth.checked_sub(1)?,
            b',' => {}
            _ => continue,
        }
        match found {
            Some((start, outside)) if depth == outside => return Some(wkt[start..=at].trim()),
            _ => word = at + 1,
        }
    }
    None
}

pub(super) fn name(element: &str) -> &str {
    element.split('"').nth(1).unwrap_or_default()
}

/// The number that follows an element's name, such as the radius of an ellipsoid.
pub(super) fn value(element: &str) -> Option<f64> {
    element.split('"').nth(2)?.split([',', ']', ')']).nth(1)?.trim().parse().ok()
}

/// The number in an element's own `AUTHORITY["EPSG","25832"]` or `ID["EPSG",25832]`, at its end.
pub(super) fn epsg_code(element: &str) -> Option<u32> {
    let (code, brackets) = element.rsplit_once("\"EPSG\"")?.1.split_once(']')?;
    let code = code.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok();
    code.filter(|_| brackets.trim() == "]")
}
