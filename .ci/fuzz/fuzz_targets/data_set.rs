//! Data sets of many problems.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let entries = hamtour::ReadOptions::new().read_data_set_from(std::io::Cursor::new(data.to_vec()), "fuzz");
    for entry in entries.into_iter().flatten().flatten() {
        if let (Ok(problem), Some(Ok(tour))) = (entry.problem, entry.tour) {
            assert_eq!(tour.len(), problem.size());
        }
    }
});
