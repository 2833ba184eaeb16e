"""Published bevel pairs, in mm and degrees: design words, the system, and each figure for pinion and gear."""

ROWS = {
    # KHK's stock gears. The face width of the second is implied by its total lengths.
    "SB1.5-1845": (
        "teeth=18,45 module=1.5 face_width=11 process=straight",
        "gleason",
        {"outside_diameter": (30.86, 68.18), "mounting_distance": (45, 30), "total_length": (21.97, 21.10)},
    ),
    "SB1.5-2030": (
        "teeth=20,30 module=1.5 face_width=9 process=straight",
        "gleason",
        {
            "outside_diameter": (33.13, 46.24),
            "crown_to_crossing": (21.46, 14.07),
            "mounting_distance": (33, 28),
            "total_length": (18.63, 18.53),
        },
    ),
    "SMA1.5-20": (
        "teeth=20,20 module=1.5 face_width=8 process=straight",
        "gleason",
        {
            "outside_diameter": (32.12, 32.12),
            "crown_to_crossing": (13.94, 13.94),
            "mounting_distance": (30, 30),
            "total_length": (21.24, 21.24),
        },
    ),
    # A student workshop's table, which rounds its lengths to 0.1.
    "TA-212": (
        "teeth=20,20 module=1.5 face_width=7 process=straight",
        "standard",
        {"outside_diameter": (32.1, 32.1), "face_angle": (49.04, 49.04), "root_angle": (39.95, 39.95)},
    ),
    # A stock mitre of unrecorded make, 2.177 in across.
    "inch mitre": (
        "teeth=16,16 diametral_pitch=8 face_width=11 pressure_angle=14.5 process=straight",
        "standard",
        {"outside_diameter": (55.29, 55.29)},
    ),
}
MEMBERS = ("pinion", "gear")
