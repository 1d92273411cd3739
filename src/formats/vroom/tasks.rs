//! The jobs and shipments of a request.

use rustc_hash::FxHashSet;

use super::fleet::Fleet;
use super::keys::{Keys, Place};
use crate::error::Result;
use crate::formats::containers::json::value::Value;

const STEP_KEYS: &str =
    "id description location location_index setup service setup_per_type service_per_type time_windows";
const SHIPMENT_KEYS: &str = "pickup delivery amount skills priority";

/// A job, one end of a shipment, or one of a route.
pub struct Task<'a> {
    pub at: Value<'a>,
    pub label: String,
    pub place: Place,
    pub windows: Vec<[f64; 2]>,
    pub service: f64,
    pub demand: f64,
    pub load: f64,
    pub priority: f64,
}

impl<'a> Task<'a> {
    /// One with nothing to do.
    pub fn terminal(label: &str, place: Place, at: Value<'a>) -> Self {
        Self {
            at,
            label: label.into(),
            place,
            windows: Vec::new(),
            service: 0.0,
            demand: 0.0,
            load: 0.0,
            priority: 0.0,
        }
    }
}

/// Adds the request's tasks to `tasks`, and returns the places there of each pickup and its delivery.
pub fn read<'a>(
    request: &Keys<'a>,
    fleet: &Fleet,
    has_matrix: bool,
    tasks: &mut Vec<Task<'a>>,
    unknown: &mut Vec<String>,
) -> Result<Vec<(usize, usize)>> {
    let mut names = FxHashSet::default();
    // A shipment holds the keys that its two steps share. A job has both kinds itself.
    let mut task = |step: &Keys<'a>, shared: &Keys, demand: f64, load: f64| {
        step.refuse("setup setup_per_type service_per_type")?;
        if step.get("id").is_none() {
            return Err(step.fault("id", "is missing"));
        } else if !names.insert(step.name.clone()) {
            return Err(step.fault("id", "is that of another too"));
        } else if shared.list("skills")?.iter().any(|skill| !fleet.skills.iter().any(|own| *own == skill.text())) {
            return Err(shared.fault("skills", "are not those of every vehicle, and hamtour plans for like vehicles"));
        }
        let windows = step.list("time_windows")?.into_iter().map(|window| step.pair("time_windows", window));
        Ok(Task {
            at: step.at,
            label: step
                .get("description")
                .map_or_else(|| step.name.clone(), |words| format!("{}: {}", step.name, words.text())),
            place: step.place("location", has_matrix)?.ok_or_else(|| step.fault("location", "is missing"))?,
            windows: windows.collect::<Result<_>>()?,
            service: step.number("service")?.unwrap_or(0.0),
            demand,
            load,
            priority: shared.number("priority")?.unwrap_or(0.0),
        })
    };
    let job_keys = format!("{STEP_KEYS} {SHIPMENT_KEYS}");
    for job in request.list("jobs")? {
        let job = request.inner(job, "job", &job_keys, unknown)?;
        let (delivery, pickup) = (job.amount("delivery")?, job.amount("pickup")?);
        if job.get("amount").is_some() && delivery.or(pickup).is_some() {
            return Err(job.fault("amount", "is the old word for delivery, and does not go with that or with pickup"));
        }
        tasks.push(task(&job, &job, delivery.or(job.amount("amount")?).unwrap_or(0.0), pickup.unwrap_or(0.0))?);
    }
    let mut pairs = Vec::new();
    for shipment in request.list("shipments")? {
        let shipment = request.inner(shipment, "shipment", SHIPMENT_KEYS, unknown)?;
        let amount = shipment.amount("amount")?.unwrap_or(0.0);
        pairs.push((tasks.len(), tasks.len() + 1));
        for (kind, load) in [("pickup", amount), ("delivery", 0.0 - amount)] {
            let step = shipment.get(kind).ok_or_else(|| shipment.fault(kind, "is missing"))?;
            tasks.push(task(&request.inner(step, kind, STEP_KEYS, unknown)?, &shipment, 0.0, load)?);
        }
    }
    Ok(pairs)
}
