//! A project and the files that it names, as far as the first steps of a small crowd.

#![no_main]

use jps_core::{Project, Simulation};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = jps_input::decode(bytes);
    let Ok(mut project) = Project::from_texts(&jps_fuzz::files_in(&text)) else { return };
    project.max_sim_time = project.max_sim_time.min(2.0 * project.step_size());
    if project.trajectory_header().agents <= Some(30) && project.building().bounds().size().amax() < 100.0 {
        jps_fuzz::on_this_thread();
        let _ = Simulation::new(&project).map(|simulation| simulation.run(&mut Vec::new()));
    }
});
