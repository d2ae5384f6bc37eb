values:
  load_shedding.longest_hours: {value: 2, source: "Thumb, Sheet C-23.00"}
  load_shedding.daily_hours: {value: 4, source: "Thumb, Sheet C-23.00"}
  load_shedding.control_by_season: {value: false, source: "Thumb, Sheet D-15.00"}
