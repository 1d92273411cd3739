//! Tours and routes of a small table.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| hamtour_fuzz::read_tour(data));
