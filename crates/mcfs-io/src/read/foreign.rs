//! Formats that are not read, but are known well enough to say what to do.

use super::fault::Fault;

/// The refusal of a file with this extension and content, if it is in such a format.
pub(super) fn refusal(extension: &str, bytes: &[u8]) -> Option<Fault> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    if extension == "bag" || head.starts_with("#ROSBAG") {
        return Some(Fault::new(
            "a ROS bag, such as OpenMower's old map.bag, is not read: give the map.json that a \
             current OpenMower saves",
        ));
    }
    let is_drawing = head.starts_with("AutoCAD Binary DXF")
        || head.lines().take(6).any(|line| line.trim() == "SECTION");
    let is_gml = head.trim_start_matches('\u{feff}').trim_start().starts_with('<')
        && head.contains("opengis.net/gml")
        && !head.contains("<kml");
    let (format, extension) = match extension {
        _ if extension == "gpkg" || head.starts_with("SQLite format 3") => ("GeoPackage", "gpkg"),
        _ if extension == "gml" || is_gml => ("GML", "gml"),
        _ if extension == "dxf" || is_drawing => ("DXF", "dxf"),
        _ => return None,
    };
    Some(Fault::new(format_args!(
        "{format} is not read: convert it with GDAL, as in `ogr2ogr -f GeoJSON ground.geojson \
         FILE.{extension}`"
    )))
}
