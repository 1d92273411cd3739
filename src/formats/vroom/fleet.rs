//! The vehicles of a request, which must be alike.

use super::keys::{Keys, Place};
use crate::error::{Error, Result};
use crate::formats::containers::json::value::Value;

const KEYS: &str = "id description type profile start start_index end end_index capacity costs skills time_window breaks \
    speed_factor max_tasks max_travel_time max_distance steps";

/// What all vehicles have in common.
pub struct Fleet<'a> {
    /// The first of them.
    pub at: Value<'a>,
    pub size: usize,
    pub profile: String,
    pub start: Place,
    pub end: Option<Place>,
    pub capacity: Option<f64>,
    pub hours: Option<[f64; 2]>,
    pub max_travel_time: Option<f64>,
    /// Those that every vehicle has.
    pub skills: Vec<String>,
}

impl<'a> Fleet<'a> {
    /// The request has a vehicle.
    pub fn read(request: &Keys<'a>, has_matrix: bool, unknown: &mut Vec<String>) -> Result<Self> {
        let vehicles = request.list("vehicles")?;
        let mut fleet = Self::of_one(&request.inner(vehicles[0], "vehicle", KEYS, unknown)?, has_matrix, unknown)?;
        for &vehicle in &vehicles[1..] {
            let keys = request.inner(vehicle, "vehicle", KEYS, unknown)?;
            let other = Self::of_one(&keys, has_matrix, unknown)?;
            let likenesses = [
                ("profile", other.profile == fleet.profile),
                ("start", other.start == fleet.start),
                ("end", other.end == fleet.end),
                ("capacity", other.capacity == fleet.capacity),
                ("time_window", other.hours == fleet.hours),
                ("max_travel_time", other.max_travel_time == fleet.max_travel_time),
            ];
            if let Some((key, _)) = likenesses.into_iter().find(|(_, is_alike)| !is_alike) {
                return Err(keys.fault(
                    key,
                    "is not that of the first vehicle, and hamtour plans for like vehicles from one depot",
                ));
            }
            fleet.skills.retain(|skill| other.skills.contains(skill));
            fleet.size += 1;
        }
        Ok(fleet)
    }

    fn of_one(keys: &Keys<'a>, has_matrix: bool, unknown: &mut Vec<String>) -> Result<Self> {
        keys.refuse("breaks steps")?;
        if let Some(key) = ["max_tasks", "max_distance"].into_iter().find(|key| keys.get(key).is_some()) {
            return Err(keys.refusal(key));
        } else if keys.number("speed_factor")?.is_some_and(|factor| factor != 1.0) {
            return Err(keys.refusal("speed_factor"));
        } else if let Some(costs) = keys.get("costs") {
            let mut costs = keys.inner(costs, "vehicle's costs", "fixed per_hour per_task_hour per_km", unknown)?;
            costs.name = format!("the costs of {}", keys.name);
            costs.refuse("fixed per_task_hour per_km")?;
            if costs.number("per_hour")?.is_some_and(|price| price != 3600.0) {
                return Err(costs.refusal("per_hour"));
            }
        }
        Ok(Self {
            at: keys.at,
            size: 1,
            profile: keys.get("profile").map_or("car".into(), |profile| profile.text().into_owned()),
            start: keys
                .place("start", has_matrix)?
                .ok_or_else(|| keys.fault("start", "is missing, and hamtour's routes start at a depot"))?,
            end: keys.place("end", has_matrix)?,
            capacity: keys.amount("capacity")?,
            hours: keys.get("time_window").map(|hours| keys.pair("time_window", hours)).transpose()?,
            max_travel_time: keys.number("max_travel_time")?,
            skills: keys.list("skills")?.into_iter().map(|skill| skill.text().into_owned()).collect(),
        })
    }

    /// The error for a rule of the vehicles.
    pub fn refusal(&self, request: &Keys, what: &str) -> Error {
        Error::at(request.line(self.at), format!("{what} is a rule that hamtour cannot obey"))
    }
}
