# Starting values for what no rate book or state rule settles. They carry no authority: a cooperative sets its own.
name: Meterbook's defaults

values:
  billing.read_window_days: {value: 3, source: Meterbook default}
  billing.figure_warning_days: {value: 10, source: Meterbook default}
  billing.rollover_limit_percent: {value: 50, source: Meterbook default}
  billing.rate_notice_days: {value: 90, source: Meterbook default}

  budget.rate_multiplier: {value: 1, source: Meterbook default}
  budget.weather_multiplier: {value: 1, source: Meterbook default}

  agreements.most_installments: {value: 12, source: Meterbook default}
  agreements.down_payment_days: {value: 10, source: Meterbook default}
  agreements.grace_days: {value: 3, source: Meterbook default}

  retail_access.furthest_months: {value: 12, source: Meterbook default}
  retail_access.idempotency_days: {value: 30, source: Meterbook default}

  rates.second_approver: {value: false, source: Meterbook default}

  reads.high_percent: {value: 300, source: Meterbook default}
  reads.low_percent: {value: 25, source: Meterbook default}
  reads.ignore_below_kwh: {value: 300, source: Meterbook default}
  reads.history_days: {value: 80, source: Meterbook default}
  reads.hold_zero_use: {value: true, source: Meterbook default}
  reads.inactive_kwh: {value: 10, source: Meterbook default}
  reads.gap_fill_minutes: {value: 120, source: Meterbook default}
  reads.register_tolerance_percent: {value: 2, source: Meterbook default}

  estimates.recent_days: {value: 90, source: Meterbook default}

  collections.reminder_after_days: {value: 3, source: Meterbook default}
  collections.notice_after_days: {value: 10, source: Meterbook default}
  collections.minimum_for_reminder: {value: 10.00, source: Meterbook default}
  collections.minimum_for_shutoff: {value: 50.00, source: Meterbook default}
  collections.last_notice_after_days: {value: 30, source: Meterbook default}
  collections.last_notice_days: {value: 30, source: Meterbook default}
  collections.write_off_after_days: {value: 180, source: Meterbook default}

  shutoff.mailing_days: {value: 3, source: Meterbook default}
  shutoff.notice_valid_days: {value: 30, source: Meterbook default}

  protections.winter_signup_days: {value: 31, source: Meterbook default}
  protections.expiry_warning_days: {value: 30, source: Meterbook default}
