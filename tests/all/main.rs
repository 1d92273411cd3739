//! Tests of the command and of the library's public interface, in one binary to keep linking short.

mod circuits;
mod command;
mod damaged_files;
mod inputs;
mod outputs;
mod published;
mod readme;
mod support;
mod tables;
mod tours;
mod tsplib_files;
