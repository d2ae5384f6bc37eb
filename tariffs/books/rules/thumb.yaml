# Thumb Electric Cooperative, M.P.S.C. No. 4. Section C's sheets are undated in the copy that was read.
name: Thumb Electric Cooperative

values:
  billing.due_days: {value: 21, source: "Thumb, Sheet D-8.00"}

  rates.months_between_changes: {value: 12, source: "Thumb, Sheet C-7.00"}

  service.stop_notice_days: {value: 5, source: "Thumb, Sheet C-3.00"}
  service.fee_after_any_gap: {value: true, source: "Thumb, Sheet C-6.00"}
  service.gap_after_other_grounds: {value: false, source: "Thumb, Sheet C-6.00"}
  service.gap_months: {value: 12, source: "Thumb, Sheet C-6.00"}
  service.gap_for_owner: {value: true, source: "Thumb, Sheet C-6.00"}
  service.gap_charge: {value: minimum, source: "Thumb, Sheet C-6.00"}
  service.gap_after_nonpayment: {value: false, source: "Thumb, Sheet C-6.00"}

  meter_tests.months_between: {value: 6, source: "Thumb, Sheet C-5.00"}
  meter_tests.tolerance_percent: {value: 2, source: "Thumb, Sheet C-5.00"}

  deposits.cap_months: {value: 3, source: "Thumb, Sheet C-8.00"}
  deposits.new_customer_months: {value: 6, source: "Thumb, Sheet C-8.00"}
  deposits.notices_to_require: {value: 2, source: "Thumb, Sheet C-8.00"}
  deposits.notices_within_months: {value: 12, source: "Thumb, Sheet C-8.00"}
  deposits.return_after_months: {value: 18, source: "Thumb, Sheet C-8.00"}
  deposits.interest_percent: {value: 5, source: "Thumb, Sheet C-9.00"}
  deposits.interest_after_months: {value: 12, source: "Thumb, Sheet C-9.00"}

  unclaimed_deposits.keep_record_months: {value: 36, source: "Thumb, Sheet C-9.00"}

  # Thumb has no cap, and supplies the distribution losses itself.
  retail_access.minimum_kw: {value: 1000, source: "Thumb, Sheet E-1.04"}
  retail_access.demand_months: {value: 12, source: "Thumb, Sheet E-1.02"}
  retail_access.cap_percent: {value: 100, source: "Thumb, Sheet E-1.04"}
  retail_access.cap_below_kw: {value: 0, source: "Thumb, Sheet E-1.04"}
  retail_access.rescission_days: {value: 10, source: "Thumb, Sheet E-1.04"}
  retail_access.lead_days: {value: 8, source: "Thumb, Sheet E-1.05"}
  retail_access.stay_away_months: {value: 24, source: "Thumb, Sheet E-1.06"}
  retail_access.return_notice_days: {value: 30, source: "Thumb, Sheet E-1.06"}
  retail_access.summer_from: {value: 06-01, source: "Thumb, Sheet E-1.06"}
  retail_access.summer_through: {value: 09-30, source: "Thumb, Sheet E-1.06"}
  retail_access.summer_notice_by: {value: 12-01, source: "Thumb, Sheet E-1.06"}
  retail_access.stay_home_months: {value: 12, source: "Thumb, Sheet E-1.07"}
  retail_access.stranded_cycles: {value: 3, source: "Thumb, Sheet E-1.07"}
  retail_access.line_out_cycles: {value: 3, source: "Thumb, Sheet E-1.06"}
  retail_access.secondary_loss_percent: {value: 0, source: "Thumb, Sheet E-1.09"}
  retail_access.primary_loss_percent: {value: 0, source: "Thumb, Sheet E-1.09"}
  retail_access.substation_loss_percent: {value: 0, source: "Thumb, Sheet E-1.09"}
  retail_access.dispute_informal_days: {value: 5, source: "Thumb, Sheet E-1.10"}
  retail_access.dispute_meeting_days: {value: 10, source: "Thumb, Sheet E-1.10"}
  retail_access.dispute_senior_days: {value: 30, source: "Thumb, Sheet E-1.10"}

fees:
  special_service: {name: Special service, amount: 95.00, after_hours: 120.00, source: "Thumb, Sheet C-6.00"}
  meter_reading: {name: Special meter reading, amount: 50.00, source: "Thumb, Sheet C-6.00"}
  meter_test: {name: Meter test, amount: 50.00, source: "Thumb, Sheet C-6.00"}
  reconnect: {name: Reconnect, amount: 50.00, after_hours: 70.00, source: "Thumb, Sheet C-6.00"}
  disconnect_at_pole: {name: Disconnect at the pole, amount: 100.00, after_hours: 150.00, source: "Thumb, Sheet C-6.00"}
  collection: {name: Collection charge, amount: 25.00, source: "Thumb, Sheet C-6.00"}
  returned_payment: {name: Returned payment, amount: 35.00, source: "Thumb, Sheet C-6.00"}
  supplier_change: {name: Further change of supplier in a year, amount: 10.00, source: "Thumb, Sheet E-1.04"}
  usage_request: {name: Further request for usage history in a year, amount: 30.00, source: "Thumb, Sheet E-1.04"}
  manual_meter_data: {name: Meter data collected by hand, amount: 40.00, source: "Thumb, Sheet E-1.06"}

holidays:
  - {name: New Year's Day, month: 1, day: 1, source: &holidays "Thumb, Sheet D-2.00"}
  - {name: Good Friday, easter: true, days_after: -2, source: *holidays}
  - {name: Memorial Day, month: 5, week: last, weekday: Monday, source: *holidays}
  - {name: Independence Day, month: 7, day: 4, source: *holidays}
  - {name: Labor Day, month: 9, week: first, weekday: Monday, source: *holidays}
  - {name: Thanksgiving Day, month: 11, week: fourth, weekday: Thursday, source: *holidays}
  - {name: Christmas Day, month: 12, day: 25, source: *holidays}
