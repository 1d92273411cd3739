//! What the name of an output promises.

use std::path::Path;

use super::terminal;

/// Suffixes by which other programs would open a file as something in particular.
const FORMATS: &str = "7z bmp bz2 csv db doc docx dot dxf emf eps feather fit geojson gif gml gpkg gpx graphml \
    htm html jpeg jpg json jsonl kml kmz mat mtx ndjson npy npz numbers ods odt parquet pdf pickle pkl png pptx ps rar \
    rtf shp sqlite svg svgz tar tcx tgz tif tiff toml topojson tsv webp wkt xls xlsb xlsm xlsx xml xz yaml yml zip zst";

/// Whether the name ends in `.gz`.
pub fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| suffix.eq_ignore_ascii_case("gz"))
}

/// Whether it names a page.
pub fn is_html(path: &Path) -> bool {
    matches!(&*of(path), "html" | "htm")
}

/// Warns if `path` is named for a format other than that with the suffix `own`. `content` says what it will hold.
pub fn warn_unless(path: &Path, own: &str, content: &str) {
    let suffix = of(path);
    if suffix != own && FORMATS.split(' ').any(|format| format == suffix) {
        terminal::say(
            "warning",
            &format!("{}: .{suffix} is not written here; the file will hold {content}", path.display()),
        );
    }
}

/// In lower case, and before any `.gz`.
pub fn of(path: &Path) -> String {
    let name = if is_gzip(path) { path.with_extension("") } else { path.to_owned() };
    name.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
