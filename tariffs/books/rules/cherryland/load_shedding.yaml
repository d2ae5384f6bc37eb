values:
  load_shedding.control_by_season: {value: true, source: "Cherryland, Sheets D-9.00 and D-18.00"}
  load_shedding.cooling_hours: {value: 200, source: "Cherryland, Sheets D-9.01 and D-18.00"}
  load_shedding.options_by_24_hours: {value: true, source: "Cherryland, Sheet D-9.00"}
