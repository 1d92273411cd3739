//! VROOM's requests.

#![no_main]

use hamtour::ReadOptions;

const START: &[u8] =
    b"{\"vehicles\":[{\"start_index\":0}],\"matrix\":[[0,1],[2,0]],\"jobs\":[{\"id\":1,\"location_index\":1";

libfuzzer_sys::fuzz_target!(|data: &[u8]| hamtour_fuzz::read(ReadOptions::new(), START, data));
