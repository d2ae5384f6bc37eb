values:
  load_shedding.turn_minutes: {value: 60, source: Meterbook default}
  load_shedding.rest_minutes: {value: 30, source: Meterbook default}
  load_shedding.cooling_from: {value: 05-01, source: Meterbook default}
  load_shedding.heating_from: {value: 10-01, source: Meterbook default}
  load_shedding.cooling_hours: {value: 200, source: Meterbook default}
  load_shedding.options_by_24_hours: {value: false, source: Meterbook default}
  load_shedding.longest_control_days: {value: 31, source: Meterbook default}
  load_shedding.over_limit_days: {value: 30, source: Meterbook default}
