use crate::{Desk, HEAD, PLAIN};

#[test]
fn bad_files_and_flags_are_named_and_nothing_is_written() {
    let desk = Desk::with_walk();
    desk.write("empty.txt", "");
    desk.write("words.txt", format!("{HEAD}1 0 1 1 0\n1 1 one 1 0\n1 2 1 1 0\n"));
    desk.write("bare.txt", "1 0 100 100 170\n1 1 110 100 170\n");
    desk.write("cut.xml", &desk.text("room.xml")[..200]);
    for (args, cause) in [
        ("absent.txt -o a.png", "absent.txt"),
        ("empty.txt -o a.png", "no trajectory rows"),
        ("words.txt -o a.png", "words.txt:5"),
        ("bare.txt -o a.png", "--unit"),
        ("cut.xml -o a.png", "cut.xml:"),
        ("walk.txt -o a.png --geometry walk.txt", "walk.txt"),
        ("walk.txt -o a.png --summary room.xml", "no summary"),
        ("walk.txt -o a.png --frame 101", "from 0 to 100"),
        ("walk.txt -o a.gif --from 9 --to 3", "from 9 to 3"),
        ("walk.txt -o a.png --storey 1", "no storey 1"),
        ("walk.txt -o a.png --size 90000x90000", "8192"),
        ("walk.txt -o a.png --colour group", "no column of groups"),
        ("walk.txt -o a.avi", ".mp4"),
        ("room.xml -o a.gif", "no trajectory"),
    ] {
        let output = desk.render(args);
        let errors = &output.stderr;
        assert!(output.code == 2 && errors.contains(cause), "{args}: {errors}");
    }
    assert_eq!(desk.path("").read_dir().unwrap().count(), 6);
}

#[test]
fn a_file_that_is_cut_off_or_has_lost_its_geometry_is_drawn_with_a_warning() {
    let (desk, whole) = (Desk::with_walk(), Desk::with_walk().text("walk.txt"));
    desk.write("cut.txt", &whole[..whole.find("8 51 ").unwrap() + 7]);
    assert!(desk.succeed("cut.txt -o frames --from 49 --size 64x64").contains("cut off"));
    assert_eq!(desk.path("frames").read_dir().unwrap().count(), 2);

    desk.write("moved.txt", whole.replace("room.xml", "../elsewhere/room.xml"));
    assert_eq!(desk.still("moved.txt --colour plain").at(2.0, 5.0), PLAIN, "the geometry lies beside it");
    std::fs::remove_file(desk.path("room.xml")).unwrap();
    assert!(desk.succeed("walk.txt -o a.png").contains("room.xml is not found"));
}
