//! Solomon's format.

#![no_main]

use hamtour::ReadOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| hamtour_fuzz::read(ReadOptions::new(), b"VEHICLE 2 9\nCUSTOMER\n", data));
