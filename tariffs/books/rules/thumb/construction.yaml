# Section C, part III. Most of its sheets show no number in the copy that was read, so they are counted from those that do.
values:
  construction.connection_charge: {value: 100.00, source: "Thumb, Sheet C-9.00"}
  construction.overhead_foot: {value: 5.50, source: "Thumb, Sheet C-10.00"}
  construction.underground_foot: {value: 8.50, source: "Thumb, Sheet C-10.00"}
  construction.charge_right_of_way: {value: true, source: "Thumb, Sheet C-10.00"}
  construction.allowance_times: {value: 2, source: "Thumb, Sheet C-10.00"}
  construction.lighting_allowance_times: {value: 3, source: "Thumb, Sheet D-12.00"}
  construction.charge_lighting_primary: {value: false, source: "Thumb, Sheet D-12.00"}
  construction.charge_doubtful_loads: {value: true, source: "Thumb, Sheet C-11.00"}
  construction.charge_subdivisions: {value: true, source: "Thumb, Sheet C-13.00"}
  construction.subdivision_front_foot: {value: 5.50, source: "Thumb, Sheet C-13.00"}
  construction.subdivision_trench_foot: {value: 5.50, source: "Thumb, Sheet C-13.00"}
  construction.platted_front_foot: {value: 5.50, source: "Thumb, Sheet C-15.00"}
  construction.lateral_foot: {value: 5.50, source: "Thumb, Sheets C-14.00 and C-15.00"}
  construction.lateral_from_overhead: {value: 50.00, source: "Thumb, Sheet C-15.00"}
  construction.commercial_trench_foot: {value: 5.50, source: "Thumb, Sheet C-16.00"}
  construction.commercial_kva: {value: 10.00, source: "Thumb, Sheet C-16.00"}
  construction.charge_parks: {value: true, source: "Thumb, Sheet C-10.00"}
  construction.park_trench_foot: {value: 5.50, source: "Thumb, Sheet C-18.00"}
  construction.park_kva: {value: 10.00, source: "Thumb, Sheet C-18.00"}
  construction.charge_cabinets: {value: true, source: "Thumb, Sheet C-12.00"}
  construction.charge_difficulties: {value: true, source: "Thumb, Sheets C-12.00 and C-18.00"}
  construction.charge_replacement: {value: true, source: "Thumb, Sheet C-18.00"}
  construction.replacement_foot: {value: 1.00, source: "Thumb, Sheet C-18.00"}
  construction.charge_temporary: {value: true, source: "Thumb, Sheet C-19.00"}
  construction.moving_least_hours: {value: 1, source: "Thumb, Sheets C-19.00 and C-20.00"}
  construction.moving_cancelled_percent: {value: 20, source: "Thumb, Sheet C-20.00"}
  construction.charge_relocation: {value: true, source: "Thumb, Sheets C-20.00 and C-21.00"}
  construction.charge_excess: {value: true, source: "Thumb, Sheet C-21.00"}
  construction.unused_months: {value: 2, source: "Thumb, Sheet C-21.00"}

  advances.per_service: {value: 500.00, source: "Thumb, Sheet C-10.00"}
  advances.years: {value: 5, source: "Thumb, Sheet C-10.00"}
  advances.review_months: {value: 12, source: "Thumb, Sheet C-11.00"}
  advances.yearly_percent: {value: 20, source: "Thumb, Sheet C-11.00"}
  advances.doubtful_years: {value: 5, source: "Thumb, Sheet C-11.00"}
  advances.balance_times: {value: 5, source: "Thumb, Sheet C-11.00"}
  advances.per_subdivision_home: {value: 500.00, source: "Thumb, Sheet C-14.00"}
  advances.subdivision_years: {value: 5, source: "Thumb, Sheet C-14.00"}
  advances.frontage_years: {value: 5, source: "Thumb, Sheet C-15.00"}
