# Standard rules and regulations, MPSC Vol. No. 8, section II. The fees start on their sheet's effective date or,
# where the copy that was read shows none, on its date of issue. The rules are undated: a borrower needs them on any day.
name: Upper Peninsula rules

values:
  billing.join_initial_days: {value: 10, source: "Upper Peninsula rules, Sheet C-18.00"}

  late_charges.on_budget_bills: {value: true, source: "Upper Peninsula rules, Sheet C-16.00"}
  late_charges.on_agreements: {value: false, source: "Upper Peninsula rules, Sheet C-16.00"}

  preferred_due_date.day_choices: {value: [10, 15, 20], source: "Upper Peninsula rules, Sheet C-17.00"}
  preferred_due_date.changes_per_year: {value: 1, source: "Upper Peninsula rules, Sheet C-17.00"}
  preferred_due_date.small_commercial: {value: true, source: "Upper Peninsula rules, Sheet C-17.00"}

  budget.year_months: {value: 12, source: "Upper Peninsula rules, Sheet C-15.00"}
  budget.month_days: {value: 30, source: "Upper Peninsula rules, Sheet C-16.00"}
  budget.review_months: {value: [6, 9, 12], source: "Upper Peninsula rules, Sheet C-15.00"}
  budget.target_balance_months: {value: 1, source: "Upper Peninsula rules, Sheet C-15.00"}
  budget.refund_over: {value: 10.00, source: "Upper Peninsula rules, Sheet C-16.00"}
  budget.missed_payments_to_remove: {value: 2, source: "Upper Peninsula rules, Sheet C-16.00"}

  rates.months_between_changes: {value: 12, source: "Upper Peninsula rules, Sheet C-13.00"}

  # The Integrated System's hours. The Iron River System's are 7:00 to 3:30, Central time.
  office.opens: {value: "07:30", source: "Upper Peninsula rules, Sheet C-11.00"}
  office.closes: {value: "16:00", source: "Upper Peninsula rules, Sheet C-11.00"}

  service.stop_notice_days: {value: 5, source: "Upper Peninsula rules, Sheet C-4.00"}
  service.fee_after_any_gap: {value: false, source: "Upper Peninsula rules, Sheet C-11.00"}
  service.gap_after_other_grounds: {value: true, source: "Upper Peninsula rules, Sheet C-11.00"}
  service.gap_months: {value: 12, source: "Upper Peninsula rules, Sheet C-11.00"}
  service.gap_for_owner: {value: false, source: "Upper Peninsula rules, Sheet C-11.00"}
  service.gap_charge: {value: fixed, source: "Upper Peninsula rules, Sheet C-11.00"}
  service.gap_after_nonpayment: {value: false, source: "Upper Peninsula rules, Sheet C-11.00"}
  service.fee_for_return_trip: {value: true, source: "Upper Peninsula rules, Sheet C-11.00"}
  service.fee_for_after_hours: {value: true, source: "Upper Peninsula rules, Sheet C-11.00"}
  service.fee_per_meter: {value: false, source: "Upper Peninsula rules, Sheet C-11.00"}

  back_billing.unauthorized_use_due_days: {value: 0, source: "Upper Peninsula rules, Sheet C-5.00"}
  meter_tests.months_between: {value: 6, source: "Upper Peninsula rules, Sheet C-8.00"}
  meter_tests.tolerance_percent: {value: 2, source: "Upper Peninsula rules, Sheet C-8.00"}

  non_standard_meters.residential_only: {value: true, source: "Upper Peninsula rules, Sheet C-9.00"}
  non_standard_meters.incidents_allowed: {value: 0, source: "Upper Peninsula rules, Sheet C-9.00"}

fees:
  meter_reading: {name: Special meter reading, amount: 30.00, start: 2019-06-05, source: "Upper Peninsula rules, Sheet C-10.00"}
  meter_test: {name: Meter test, amount: 33.00, start: 2014-01-01, source: "Upper Peninsula rules, Sheet C-11.00"}
  reconnect: {name: Reconnect, amount: 60.00, after_hours: 90.00, start: 2014-01-01, source: "Upper Peninsula rules, Sheet C-11.00"}
  returned_payment: {name: Returned payment, amount: 20.00, start: 2014-01-01, source: "Upper Peninsula rules, Sheet C-11.00"}
  non_standard_meter: {name: "Non-standard meter, up front", amount: 62.25, start: 2019-06-05, source: "Upper Peninsula rules, Sheet C-9.00"}
  non_standard_meter_monthly: {name: "Non-standard meter, monthly", amount: 14.26, start: 2019-06-05, source: "Upper Peninsula rules, Sheet C-9.00"}

holidays:
  - {name: New Year's Day, month: 1, day: 1, source: &holidays "Upper Peninsula rules, Sheet C-11.00"}
  - {name: Memorial Day, month: 5, week: last, weekday: Monday, source: *holidays}
  - {name: Independence Day, month: 7, day: 4, source: *holidays}
  - {name: Labor Day, month: 9, week: first, weekday: Monday, source: *holidays}
  - {name: Thanksgiving Day, month: 11, week: fourth, weekday: Thursday, source: *holidays}
  - {name: Christmas Day, month: 12, day: 25, source: *holidays}
