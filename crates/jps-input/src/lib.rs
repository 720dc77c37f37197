//! Text and XML as people save them, and errors that point at file and line.
