//! Writing a tour. Whatever the user wrote stays text: no formula in CSV, no markup in GPX.

use std::io::{self, Write};

use serde_json::json;

use crate::escape::{csv_cell, xml_text};
use crate::problem::{Kind, Problem, Weights};

/// A kind of output file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TourFormat {
    /// A TSPLIB tour file.
    Tsplib,
    /// A row for each node: position, node, the input's own columns, the leg to the next node, and the running total.
    Csv,
    /// A line and a point for each stop. For geographic problems.
    GeoJson,
    /// A route with a point for each stop. For geographic problems.
    Gpx,
}

impl Problem {
    /// Writes a tour, which is a path if `open`. Fails with `InvalidInput` if it names a node that
    /// does not exist, or if the format needs a geographic problem and this is none.
    pub fn write_tour(&self, tour: &[usize], open: bool, format: TourFormat, out: impl Write) -> io::Result<()> {
        let refuse = |cause: &str| Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        if tour.iter().any(|&node| node >= self.size) {
            return refuse("the tour names a node that does not exist");
        }
        let (route, mut out) = (Route { problem: self, tour, open }, io::BufWriter::with_capacity(1 << 16, out));
        match format {
            TourFormat::Tsplib => route.tsplib(&mut out)?,
            TourFormat::Csv => route.csv(&mut out)?,
            _ if !self.is_geographic() => return refuse("GeoJSON and GPX need latitudes and longitudes"),
            TourFormat::GeoJson => route.geo_json(&mut out)?,
            TourFormat::Gpx => route.gpx(&mut out)?,
        }
        out.flush()
    }
}

struct Route<'a> {
    problem: &'a Problem,
    tour: &'a [usize],
    open: bool,
}

impl Route<'_> {
    fn tsplib(&self, out: &mut impl Write) -> io::Result<()> {
        let name = self.problem.name.replace(char::is_control, " ");
        let comment = if self.open { "COMMENT : An open path\n" } else { "" };
        writeln!(out, "NAME : {name}\n{comment}TYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION", self.tour.len())?;
        let mut digits = itoa::Buffer::new();
        for &node in self.tour {
            out.write_all(digits.format(self.problem.number(node)).as_bytes())?;
            out.write_all(b"\n")?;
        }
        out.write_all(b"-1\nEOF\n")
    }

    /// In the dialect of the input, so that the program that wrote that opens this.
    fn csv(&self, out: &mut impl Write) -> io::Result<()> {
        let (problem, table) = (self.problem, self.problem.table.as_ref());
        if table.is_some_and(|table| table.byte_order_mark) {
            out.write_all("\u{feff}".as_bytes())?;
        }
        let separator = table.map_or(',', |table| table.separator);
        let mut writer =
            csv::WriterBuilder::new().delimiter(if separator == ' ' { b',' } else { separator as u8 }).from_writer(out);
        let decimal_mark = if table.is_some_and(|table| table.decimal_comma) { "," } else { "." };
        let is_weighted = matches!(problem.kind(), Kind::Tsp | Kind::Atsp);
        let figure =
            |value: f64| if is_weighted { value.to_string().replace('.', decimal_mark) } else { String::new() };

        let own_header: Vec<&str> = match (table, &problem.weights) {
            (Some(table), _) => table.header.iter().map(String::as_str).collect(),
            (_, Weights::Points { dimensions, .. }) => ["x", "y", "z"][..*dimensions].to_vec(),
            _ => problem.labels().map(|_| "name").into_iter().collect(),
        };
        let header = ["position", "node"].into_iter().chain(own_header).chain(["leg", "total"]);
        writer.write_record(header.map(|name| csv_cell(name).into_owned()))?;
        for (position, (node, leg, total)) in (1u64..).zip(self.legs()) {
            writer.write_field(position.to_string())?;
            writer.write_field(problem.number(node).to_string())?;
            match (table, problem.labels()) {
                (Some(table), _) => {
                    table.row(node).try_for_each(|cell| writer.write_field(csv_cell(cell).as_bytes()))?
                }
                (_, Some(labels)) => writer.write_field(csv_cell(&labels[node]).as_bytes())?,
                _ => problem.point(node).iter().try_for_each(|value| writer.write_field(value.to_string()))?,
            }
            writer.write_record([figure(leg), figure(total)])?;
        }
        writer.flush()
    }

    fn geo_json(&self, out: &mut impl Write) -> io::Result<()> {
        let mut parts = vec![Vec::<[f64; 2]>::new()];
        for place in self.stops().map(|node| self.place(node)) {
            // A line that crosses the 180th meridian is cut there, or maps draw it round the globe.
            if let Some(&from) =
                parts.last().and_then(|part| part.last()).filter(|from| (from[0] - place[0]).abs() > 180.0)
            {
                let edge = 180f64.copysign(from[0]);
                let share = (edge - from[0]) / (place[0] + 2.0 * edge - from[0]);
                let latitude = from[1] + if share.is_finite() { share * (place[1] - from[1]) } else { 0.0 };
                parts.last_mut().into_iter().for_each(|part| part.push([edge, latitude]));
                parts.push(vec![[-edge, latitude]]);
            }
            parts.last_mut().into_iter().for_each(|part| part.push(place));
        }
        let geometry = match &parts[..] {
            [line] if line.len() < 2 => json!(null),
            [line] => json!({"type": "LineString", "coordinates": line}),
            _ => json!({"type": "MultiLineString", "coordinates": parts}),
        };
        let properties = json!({"name": self.problem.name, "length": self.legs().last().map(|leg| leg.2)});
        let line = json!({"type": "Feature", "properties": properties, "geometry": geometry});
        write!(out, "{{\"type\":\"FeatureCollection\",\"features\":[\n{line}")?;
        for (position, (node, leg, total)) in (1u64..).zip(self.legs()) {
            let name = self.problem.labels().map(|labels| &labels[node]);
            let properties = json!({"position": position, "node": self.problem.number(node), "name": name, "leg": leg, "total": total});
            let geometry = json!({"type": "Point", "coordinates": self.place(node)});
            write!(out, ",\n{}", json!({"type": "Feature", "properties": properties, "geometry": geometry}))?;
        }
        out.write_all(b"\n]}\n")
    }

    fn gpx(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
        writeln!(out, "<gpx version=\"1.1\" creator=\"hamtour\" xmlns=\"http://www.topografix.com/GPX/1/1\">")?;
        writeln!(out, "<rte>\n<name>{}</name>", xml_text(&self.problem.name))?;
        for node in self.stops() {
            let [longitude, latitude] = self.place(node);
            let name = xml_text(&self.problem.label(node));
            writeln!(out, "<rtept lat=\"{latitude}\" lon=\"{longitude}\"><name>{name}</name></rtept>")?;
        }
        out.write_all(b"</rte>\n</gpx>\n")
    }

    /// Each node, the weight of the step out of it, and the total after that step.
    fn legs(&self) -> impl Iterator<Item = (usize, f64, f64)> + '_ {
        let nexts = self.stops().skip(1).map(Some).chain([None]);
        self.tour.iter().zip(nexts).scan(0.0, |total, (&node, next)| {
            let leg = next.filter(|&next| next != node).and_then(|next| self.problem.weight(node, next)).unwrap_or(0.0);
            *total += leg;
            Some((node, leg, *total))
        })
    }

    /// The nodes, and the first once more unless the tour is open.
    fn stops(&self) -> impl Iterator<Item = usize> + '_ {
        self.tour.iter().chain(self.tour.first().filter(|_| !self.open)).copied()
    }

    /// Longitude, from -180 up to 180, and latitude.
    fn place(&self, node: usize) -> [f64; 2] {
        let [longitude, latitude] = self.problem.position(node).unwrap_or_default();
        [longitude - 360.0 * ((longitude + 180.0) / 360.0).floor(), latitude]
    }
}
