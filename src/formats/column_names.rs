//! What a column's name says about its content. Every name that the reader knows is in [`NAMES`].

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::cell::units::{self, Unit};
use super::grid::Row;

macro_rules! names {
    ($($(#[$doc:meta])* $role:ident: $words:literal,)+) => {
        /// What a column holds, or what one word in its name says.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Role { $($(#[$doc])* $role,)+ }

        /// The words of each role, in lower case and without accents.
        const NAMES: &[(Role, &str)] = &[$((Role::$role, $words),)+];
    };
}

names! {
    Latitude: "lat latitude",
    Longitude: "lon lng longitude",
    OtherLatitude: "lats latitudes lattitude latitud latitudine breitengrad breedtegraad breddegrad breddgrad \
        leveysaste laiuskraad platuma enlem широта",
    OtherLongitude: "lons lngs longitudes longtitude longitud longitudine langengrad laengengrad lengtegraad \
        længdegrad lengdegrad langdgrad pituusaste pikkuskraad ilguma boylam долгота довгота",
    /// Words for a latitude and a longitude that are also a parcel's width and length.
    Width: "breite breedte bredde bredd szerokosc szer sirka sirina szelesseg πλατος",
    Length: "lange laenge lengte længde lengde langd długosc dlugosc dług dł delka dlzka duzina dolzina hosszusag μηκος",
    /// How the words start that make degrees of those: `geographische Breite`, `zeměpisná šířka`.
    OfTheEarth: "geo gps wgs zemepis foldrajz γεωγραφ grad dezimal",
    LengthUnit: "m km cm mm metros ft",
    LatitudeFirst: "latlon latlng latlong latlons latlngs",
    LongitudeFirst: "lonlat lnglat longlat lonlats lnglats",
    XFirst: "xy xyz",
    Degrees: "d deg degree degrees",
    Minutes: "m min minute minutes",
    Seconds: "s sec second seconds",
    CompassSides: "ns sn ew we ow eo nors eorw northsouth eastwest",
    X: "x xcoord xpos rechtswert ostwert east easting eastings",
    Y: "y ycoord ypos hochwert nordwert north northing northings",
    Z: "z zcoord zpos",
    /// Words that say nothing about a column: `x_coord`, `from node`, `Latitude (deg)`.
    Filler: "coord coordinate pos position loc location point node deg degrees dd m mm wgs84 travel driving",
    /// What else may stand beside `x`, `y` or `z`: `geometry.x`, `UTM_X`, `x (ft)`.
    BesideAxis: "km cm ft feet px meters metres coords coordinates koordinate koord coordenada coordonnee coordinata \
        geo geom geometry gps utm map centroid center",
    From: "from source src origin tail start u node1 vertex1 city1 waypoint1",
    To: "to target dst dest destination head end v node2 vertex2 city2 waypoint2",
    BesideEnd: "id name city stop place station vertex",
    Weight: "weight w cost distance dist length len time duration minutes seconds km miles",
    /// Before or after the name of a weight, for the way back.
    WayBack: "reversed reverse rev backward back return inverse r",
    OneWay: "oneway directed einbahn einbahnstraße sensunique",
    TwoWay: "twoway bothways bidirectional undirected",
    Direction: "direction dir way",
    Name: "name label title city stop place",
    OtherName: "nombre nom nome naam nazwa navn namn nimi nazev ort название имя",
    Id: "id",
    /// Columns that number the rows. pandas leaves the name of its index empty.
    Counter: "unnamed0 index key fid gid osmid objectid edgeid",
    Address: "address addresses addr street zip zipcode postcode postal adresse anschrift straße strasse plz rue \
        direccion calle domicilio indirizzo endereco morada adres adress ulica адрес",
    /// Where a stop stands in a route, the likeliest first.
    Position: "position pos sequence seq order reihenfolge ordre orden ordine ordem volgorde rank step visit stop drop",
    BesidePosition: "no nr num number route tour visit visiting stop delivery in of",
    Total: "total totals sum summe gesamt totale totaal suma somme average mean all",
    /// Which route a stop is on.
    Route: "route vehicle van truck driver tour trip run day fahrzeug fahrer tournee ruta",
    /// What names the rows of a table that has no coordinates.
    Customer: "customer client shop store site location kunde",
    /// The columns of rules, with their words run together. The first is the rule's own name.
    Opens: "opens open opening openfrom earliest earliestarrival earlieststart twstart twbegin twopen twfrom twearly \
        windowstart windowbegin windowopen windowopens windowfrom startwindow ready notbefore deliverafter availablefrom offnet \
        oeffnet offnung geoffnetab geoffnetvon fruhestens ouverture apertura",
    Closes: "closes close closing openuntil opento latest latestarrival lateststart twend twclose twto twlate windowend \
        windowclose windowcloses windowto endwindow due duedate dueby deadline notafter deliverby arriveby \
        availableuntil availableto schließt schliesst geoffnetbis spatestens fermeture cierre",
    Hours: "hours openinghours openhours businesshours servicehours openingtimes window windows tw slot appointment \
        offnungszeit offnungszeiten oeffnungszeiten zeitfenster horaires horario orari openingstijden",
    Service: "service duration serviceduration visitduration visitlength dwell stay unloading handling stoptime timeatstop \
        timeonsite dauer servicezeit standzeit aufenthalt duree duracion",
    Demand: "demand demands bedarf demande demanda",
    Load: "load loads loadchange ladung",
    After: "after predecessor predecessors dependson follows mustfollow comesafter visitafter mustcomeafter nach",
    Score: "score priority prize profit reward prioritat priorite",
    Done: "done isdone delivered visited served completed finished erledigt",
    /// Names that often mean something else.
    MaybeOpens: "from start begin after von ab",
    MaybeCloses: "to end until by before bis",
    MaybeService: "minutes mins min visit",
    MaybeDemand: "weight kg lb lbs quantity qty amount parcels packages boxes crates cases pallets units items volume \
        litres liters delivery deliveries menge gewicht",
    MaybeLoad: "pickup pickups collect collection",
    /// Words beside those that say nothing: `service time`, `delivery window`, `opens at`.
    BesideRule: "time est estimated at in of no number stop delivery hh mm ss",
    /// Rules that no column can state.
    OtherRule: "skill skills break breaks capacity before shift",
}

pub const GEOGRAPHIC: [Role; 2] = [Role::Latitude, Role::Longitude];
pub const PLANAR: [Role; 2] = [Role::X, Role::Y];
pub const ENDS: [Role; 2] = [Role::From, Role::To];
/// The columns that a written route has besides those of its input: two before, and two after.
pub const ROUTE_COLUMNS: [&str; 4] = ["position", "node", "leg", "total"];
/// Those that rules add: one before all, and the rest after the input's.
pub const RULE_COLUMNS: [&str; 6] = ["route", "arrive", "wait", "leave", "on_board", "reason"];

impl Role {
    /// Its words.
    pub fn words(self) -> impl Iterator<Item = &'static str> {
        NAMES[self as usize].1.split(' ')
    }

    /// Whether this is one of its words.
    pub fn has(self, word: &str) -> bool {
        static ROLES: LazyLock<FxHashMap<&str, u64>> = LazyLock::new(|| {
            let mut roles = FxHashMap::default();
            for &(role, _) in NAMES {
                role.words().for_each(|word| *roles.entry(word).or_default() |= 1 << role as u32);
            }
            roles
        });
        ROLES.get(word).is_some_and(|roles| roles >> self as u32 & 1 == 1)
    }

    /// Whether one of its words is in a name, perhaps with a number after it.
    pub fn is_in(self, name: &str) -> bool {
        words(name).iter().any(|word| self.has(word.trim_end_matches(char::is_numeric)))
    }
}

/// How sure it is that a column of some name holds degrees.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// `Breite` and `Länge` are also a parcel's width and length.
    AlsoASize,
    /// Another language, or a numbered name such as `lat2`.
    Likely,
    English,
}

/// The role of a column with this name.
pub fn role(name: &str) -> Option<Role> {
    let words = words(name);
    if let Some((role, Certainty::English)) = degrees(&words) {
        return Some(role);
    }
    let telling: Vec<&str> = words.iter().map(String::as_str).filter(|word| !Role::Filler.has(word)).collect();
    let axis: Vec<&str> = telling.iter().copied().filter(|word| !Role::BesideAxis.has(word)).collect();
    let fits = |role: &Role| match (role, &axis[..], &telling[..]) {
        (Role::X | Role::Y | Role::Z, [before @ .., last], _) => {
            role.has(last) && (before.is_empty() || last.contains("ing"))
        }
        (Role::From | Role::To, _, [first, beside]) => role.has(first) && Role::BesideEnd.has(beside),
        (Role::Name, _, [_, .., last]) => ["name", "label"].contains(last),
        (Role::Weight, _, [word, ..]) | (Role::Id, _, [_, word]) => role.has(word),
        (Role::From | Role::To | Role::Name | Role::Id, _, [word]) => role.has(word),
        _ => false,
    };
    [Role::X, Role::Y, Role::Z, Role::From, Role::To, Role::Weight, Role::Name, Role::Id].into_iter().find(fits)
}

/// The columns of `header` that have this role. Of latitudes or longitudes, only those most surely named so.
pub fn with_role(header: Row, wanted: Role) -> Vec<usize> {
    if !GEOGRAPHIC.contains(&wanted) {
        let named: Vec<usize> = (0..header.len()).filter(|&column| role(header.cell(column)) == Some(wanted)).collect();
        // `x` is meant rather than `utm_x`.
        let is_bare = |column: &usize| header.cell(*column).len() == 1;
        let prefers_bare = matches!(wanted, Role::X | Role::Y | Role::Z) && named.iter().any(is_bare);
        // Beside `south` and `west`, `north` and `east` are regions.
        let is_region = |&column: &usize| {
            ["north", "east"].contains(&&*key(header.cell(column)))
                && header.cells().any(|title| ["south", "west"].contains(&&*key(title)))
        };
        return named.into_iter().filter(|column| (!prefers_bare || is_bare(column)) && !is_region(column)).collect();
    }
    let certainty = |name: &str| degrees(&words(name)).filter(|found| found.0 == wanted).map(|found| found.1);
    let certainties: Vec<Option<Certainty>> = header.cells().map(certainty).collect();
    match certainties.iter().flatten().max() {
        Some(&best) => (0..header.len()).filter(|&column| certainties[column] == Some(best)).collect(),
        None if wanted == Role::Latitude => with_shared_prefix(header, &["lat"], &["lon", "lng", "long"]),
        None => with_shared_prefix(header, &["lon", "lng", "long"], &["lat"]),
    }
}

/// Whether `header` has columns with both roles.
pub fn has_both(header: Row, roles: [Role; 2]) -> bool {
    roles.into_iter().all(|role| !with_role(header, role).is_empty())
}

/// Whether a row names the columns of points or of edges.
pub fn names_its_columns(row: Row) -> bool {
    [GEOGRAPHIC, PLANAR, ENDS].into_iter().any(|roles| has_both(row, roles)) || is_of_route(row)
}

/// Whether a header is that of a route which was written here.
pub fn is_of_route(header: Row) -> bool {
    ROUTE_COLUMNS.iter().all(|name| header.cells().any(|cell| cell == *name))
}

/// Whether a header is that of routes under rules which were written here.
pub fn is_of_routes(header: Row) -> bool {
    is_of_route(header) && header.cell(0) != "position" && header.cells().any(|cell| cell == "route")
}

/// The columns of a header that were added to those of an input when its route was written.
pub fn added_columns(header: Row) -> Vec<usize> {
    let of_rules = RULE_COLUMNS.into_iter().filter(|_| is_of_routes(header));
    let added = |name: &str| {
        let mut titled = (0..header.len()).filter(|&column| header.cell(column) == name);
        if ["route", "position", "node"].contains(&name) { titled.next() } else { titled.next_back() }
    };
    ROUTE_COLUMNS.into_iter().filter(|_| is_of_route(header)).chain(of_rules).filter_map(added).collect()
}

/// The unit that a column's name ends with: `minutes`, `time_s`, `Distance (km)`.
pub fn unit_in(name: &str) -> Option<Unit> {
    let words = words(name);
    let is_letter_alone = matches!(&words[..], [only] if only.len() == 1);
    words.last().and_then(|word| units::named(word)).filter(|_| !is_letter_alone)
}

/// Whether a name could be that of a coordinate, also one that has no role: `x2`, `depot_y`, `Breitengrad`.
pub fn hints_at_coordinate(name: &str) -> bool {
    let words = words(name);
    matches!(role(name), Some(Role::X | Role::Y))
        || degrees(&words).is_some_and(|(_, certainty)| certainty > Certainty::AlsoASize)
        || words.iter().any(|word| matches!(word.trim_end_matches(char::is_numeric), "x" | "y"))
}

/// For a name such as `sequence` or `Stop no.`, how many words for a position are likelier.
pub fn position_rank(name: &str) -> Option<usize> {
    let words = words(name);
    let fits = words.iter().all(|word| Role::Position.has(word) || Role::BesidePosition.has(word));
    Role::Position.words().position(|known| fits && words.iter().any(|word| word == known))
}

/// Whether a column holds ids: `id`, `Order No`, `customer number`.
pub fn is_id(name: &str) -> bool {
    let is_numbered = matches!(&words(name)[..], [first, last] if ["no", "nr", "number"].contains(&&**last) && !Role::Route.has(first) && first != "stop");
    role(name) == Some(Role::Id) || is_numbered
}

/// Whether a name is such as `route` or `Van no.`.
pub fn names_routes(name: &str) -> bool {
    let words = words(name);
    words
        .iter()
        .filter(|word| !["no", "nr", "number", "id", "name"].contains(&word.as_str()))
        .map(|word| Role::Route.has(word))
        .eq([true])
}

/// Whether the words of a name say latitude or longitude, and how surely. One that says both says neither.
pub fn degrees(words: &[String]) -> Option<(Role, Certainty)> {
    match DEGREES.map(|roles| certainty(roles, words)) {
        [Some(certainty), None] => Some((Role::Latitude, certainty)),
        [None, Some(certainty)] => Some((Role::Longitude, certainty)),
        _ => None,
    }
}

/// The first of the two coordinates that a name such as `lat,lon`, `LngLat` or `xy` announces.
pub fn first_of_pair(name: &str) -> Option<Role> {
    let words = words(name);
    let place = |roles: [Role; 3]| {
        let is_long = |word: &str| roles[0] == Role::Longitude && word == "long";
        words.iter().position(|word| is_long(word) || roles.iter().any(|role| role.has(word)))
    };
    if let [Some(latitude), Some(longitude)] = DEGREES.map(place) {
        return Some(if latitude < longitude { Role::Latitude } else { Role::Longitude });
    }
    let joined =
        [(Role::LatitudeFirst, Role::Latitude), (Role::LongitudeFirst, Role::Longitude), (Role::XFirst, Role::X)];
    let found = joined.into_iter().find(|(role, _)| words.iter().any(|word| role.has(word)));
    found.map(|(_, first)| first).or(words.windows(2).any(|both| both == ["x", "y"]).then_some(Role::X))
}

/// The English words for each of the two, the others, and those that are also sizes.
const DEGREES: [[Role; 3]; 2] =
    [[Role::Latitude, Role::OtherLatitude, Role::Width], [Role::Longitude, Role::OtherLongitude, Role::Length]];

/// With any prefix or suffix: `pickup_lat`, `GPSLongitude`, `lng_deg`. Not `flat`, `salon` or `long name`.
fn certainty([english, other, size]: [Role; 3], words: &[String]) -> Option<Certainty> {
    let is_longitude = english == Role::Longitude;
    let is_english =
        |word: &str| english.has(word) || word.ends_with(if is_longitude { "longitude" } else { "latitude" });
    let words = || words.iter().map(String::as_str);
    let telling = || words().filter(|word| !Role::Filler.has(word));
    if words().any(is_english) || (is_longitude && telling().next_back() == Some("long")) {
        return Some(Certainty::English);
    }
    if words().any(|word| Role::LengthUnit.has(word)) {
        return None;
    }
    let is_of_earth = |word: &str| Role::OfTheEarth.words().any(|start| word.starts_with(start));
    let stems = || telling().map(|word| word.trim_end_matches(char::is_numeric));
    // One letter is a compass side, as in `Long (°W)`.
    let says_much = |stem: &&str| stem.chars().count() > 1 && !matches!(*stem, "decimal" | "wgs");
    let is_long = is_longitude && stems().filter(says_much).eq(["long"]);
    let has_size = stems().any(|stem| size.has(stem));
    if is_long || stems().any(|stem| is_english(stem) || other.has(stem)) || (has_size && words().any(is_of_earth)) {
        return Some(Certainty::Likely);
    }
    // `Breite Straße` is a street.
    (has_size && stems().filter(says_much).count() == 1).then_some(Certainty::AlsoASize)
}

/// A name in small letters and digits alone.
pub fn key(name: &str) -> String {
    words(name).concat()
}

/// The words of a name in lower case and without accents, split at punctuation and where a capital follows a small letter.
pub fn words(name: &str) -> Vec<String> {
    let name: String = name.nfd().filter(|&c| !is_combining_mark(c)).collect();
    let mut spaced = String::new();
    for (c, before) in name.chars().zip(std::iter::once(' ').chain(name.chars())) {
        if !c.is_alphanumeric() || (c.is_uppercase() && before.is_lowercase()) {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase().filter(|c| c.is_alphanumeric()));
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// A prefix without a break (`gpslat`, `gpslon`) counts when both columns share it.
fn with_shared_prefix(header: Row, own: &[&str], others: &[&str]) -> Vec<usize> {
    let prefix = |cell: &str, endings: &[&str]| {
        endings.iter().find_map(|ending| cell.to_lowercase().strip_suffix(ending).map(str::to_owned))
    };
    let partners: FxHashSet<String> = header.cells().filter_map(|cell| prefix(cell, others)).collect();
    (0..header.len())
        .filter(|&column| prefix(header.cell(column), own).is_some_and(|prefix| partners.contains(&prefix)))
        .collect()
}
