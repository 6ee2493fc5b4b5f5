//! Lists of corners.

use mcfs_io::Coordinates;

use crate::support::*;

#[test]
fn spreadsheet_habits_change_nothing() {
    let expected = problem("POLYGON ((0 0, 10.5 0, 10.5 8, 0 8, 0 0))");
    for table in [
        "x,y\n0,0\n10.5,0\n10.5,8\n0,8\n0,0\n",
        "Corners of the yard;;\n\n;;\nX (m);Y (m);Note\n0;0;gate\n10,5;0;\n;;\n10,5;8\n\n0;8\n",
        "sep=;\nNorthing;Easting\n0;0\n0;10,5\n8;10,5\n8;0",
        "x,y\n0,0\n\"10,5\",0\n\"10,5\",8\n0,8",
        "name\tPOINT_X\tPOINT_Y\n\tm\tm\nA\t0\t0\nB\t10.5\t0\nC\t10.5\t8\nD\t0\t8",
        "# by tape\n0 0\n10.5   0\n10.5 8\n0 8",
        "0;0\n10,5;0\n10,5;8\n0;8",
        "1,0,0\n2,10.5,0\n3,10.5,8\n4,0,8",
        "0,0,3.2\n10.5,0,3.1\n10.5,8,3.0\n0,8,3.3",
    ] {
        assert_same(&problem(table), &expected);
    }
}

#[test]
fn the_header_says_which_column_is_the_longitude() {
    let table = "LAT;Long\n52,1;5,1\n52,1;5,101\n52,101;5,101";
    assert_eq!(document(table).coordinates(), Some(Coordinates::LonLat));
    assert_same(
        &problem(table),
        &problem("POLYGON ((5.1 52.1, 5.101 52.1, 5.101 52.101, 5.1 52.1))"),
    );
    assert_warns(problem("52.1,5.1\n52.1,5.101\n52.101,5.101").warnings(), "longitude first");
}

#[test]
fn a_column_of_polygons_beats_the_centres_beside_it() {
    for column in ["WKT", "the_geom", "wkt_geom", "outline"] {
        assert_area(&problem(format!("lon,lat,{column}\n5,5,\"{SQUARE}\"")), 100.0);
    }
    assert_area(&problem("wkt,x,y\nPOINT (0 0),0,0\nPOINT (8 0),8,0\nPOINT (8 8),8,8"), 32.0);
}

#[test]
fn outlines_end_at_a_new_label_or_where_they_close() {
    let labelled = "id,x,y\na,0,0\na,4,0\na,4,4\nb,5,0\nb,9,0\nb,9,4";
    assert_area(&problem(labelled), 16.0);
    assert_area(&problem("x,y\n0,0\n4,0\n4,4\n0,0\n5,0\n9,0\n9,4"), 16.0);
}

#[test]
fn doubtful_tables_are_refused_with_the_line() {
    for (table, words) in [
        ("x,y\n0,0\n\n\n9,O\n9,9", "line 5: \"O\" is not a number"),
        ("x,y\n0,0\n#N/A,0\n9,9\n0,9", "line 3: \"#N/A\" is not a number"),
        ("n/a,0\n9,0\n9,9\n0,9", "line 1: \"n/a\" is not a number"),
        ("x,y\n0,0\n9,\n9,9", "line 3: column 2 has no number"),
        ("x,y\n0,0\n10,5,0\n9,9", "line 3: it has too many cells"),
        ("x,y\n0,0\n\"1,200\",0\n9,9", "line 3: the comma in \"1,200\""),
        ("x;y\n0,5;0\n1.200;0\n9;9", "line 3: \"1.200\" is ambiguous"),
        ("0,0,0,0\n10,5,0,0\n10,5,8,5", "line 1: cannot tell which numbers"),
        ("x,y,lon,lat\n0,0,5,52", "line 1: it has both"),
        ("x,y,role\n0,0,\n9,0,tree\n9,9,", "line 3: the role \"tree\""),
        ("x,y,role\n0,0,\n9,0,\n9,9,\n5,2,obstacle", "line 5: the outline that begins here"),
    ] {
        assert_says(&refusal(table), words);
    }
}

#[test]
fn a_point_may_mark_thousands_where_other_cells_have_decimal_commas() {
    let table = |height| format!("x;y;z\n1.000;0;{height}\n1.020;0;0\n1.020;30;0\n1.000;30;0\n");
    assert_says(&refusal(table("2,5")), "the point in \"1.000\" may mark decimals or thousands");
    assert_area(
        &builder(table("2.5"))
            .width(0.01)
            .coordinates(mcfs_io::Coordinates::Planar)
            .build()
            .unwrap(),
        0.6,
    );
}
