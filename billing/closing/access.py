VIEW = "billing.view_monthend"
CLOSE = "billing.close_month"
