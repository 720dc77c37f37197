//! Buildings for pedestrian dynamics: rooms, doors, storeys and walking paths.
