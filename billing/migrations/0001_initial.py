import django.contrib.postgres.fields
from decimal import Decimal
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
    ]

    operations = [
        migrations.CreateModel(
            name='AccountImpact',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('schedules', models.TextField()),
                ('days', models.PositiveIntegerField(help_text='Rerated for its longest affected service; 0 if none could be.')),
                ('before', models.DecimalField(decimal_places=2, help_text="Its bills at today's prices, with tax.", max_digits=20)),
                ('change', models.DecimalField(decimal_places=2, help_text='What the draft adds to those bills.', max_digits=20)),
                ('monthly_change', models.DecimalField(decimal_places=2, help_text='The same, for an average month.', max_digits=20)),
                ('revenue_before', models.DecimalField(decimal_places=2, help_text="The cooperative's own part of the bills.", max_digits=20)),
                ('revenue_change', models.DecimalField(decimal_places=2, help_text='What the draft adds to that part.', max_digits=20)),
                ('problem', models.TextField(blank=True, help_text='Why some or all of its periods are left out.')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='AccountNumber',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='AccountToCheck',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(db_index=True)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Agreement',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('purpose', models.CharField(choices=[('arrears', 'Past-due balance'), ('budget', "Budget year's balance"), ('undercharge', 'Undercharge')], max_length=20, verbose_name='for')),
                ('start', models.DateField(verbose_name='made on')),
                ('billed_to', models.DateField(help_text='Installments go on the bills for later days.')),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('down_payment', models.DecimalField(decimal_places=2, max_digits=14)),
                ('down_payment_due', models.DateField()),
                ('installments', models.PositiveSmallIntegerField()),
                ('on_bills', models.BooleanField(help_text='Without monthly bills, installments fall due on the same day each month.')),
                ('ended_on', models.DateField(blank=True, null=True)),
                ('outcome', models.CharField(blank=True, choices=[('paid', 'Paid in full'), ('early', 'Ended early'), ('defaulted', 'Defaulted')], max_length=20)),
            ],
            options={
                'verbose_name': 'settlement agreement',
                'default_permissions': ('view', 'add'),
            },
        ),
        migrations.CreateModel(
            name='AmountChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('billed_to', models.DateField(help_text='It applies to the bills for later days.')),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('reason', models.CharField(max_length=300)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='AvoidedCost',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(help_text='The first day of the month.', unique=True)),
                ('energy_cost', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='energy charges')),
                ('kwh', models.DecimalField(decimal_places=0, max_digits=14, verbose_name='kWh bought')),
                ('demand_cost', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='demand charges')),
                ('kw', models.DecimalField(blank=True, decimal_places=3, max_digits=12, null=True, verbose_name='kW billed')),
                ('peaks', django.contrib.postgres.fields.ArrayField(base_field=models.DateTimeField(), blank=True, help_text="The start of each weekly system peak's hour.", size=None)),
                ('source', models.CharField(max_length=200)),
            ],
            options={
                'default_permissions': ('change',),
            },
        ),
        migrations.CreateModel(
            name='AvoidedCostEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('month', models.DateField(help_text='The first day of the month.')),
                ('energy_cost', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='energy charges')),
                ('kwh', models.DecimalField(decimal_places=0, max_digits=14, verbose_name='kWh bought')),
                ('demand_cost', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='demand charges')),
                ('kw', models.DecimalField(blank=True, decimal_places=3, max_digits=12, null=True, verbose_name='kW billed')),
                ('peaks', django.contrib.postgres.fields.ArrayField(base_field=models.DateTimeField(), blank=True, help_text="The start of each weekly system peak's hour.", size=None)),
                ('source', models.CharField(max_length=200)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='BankDraft',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('due_date', models.DateField()),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('state', models.CharField(choices=[('scheduled', 'Scheduled'), ('skipped', 'Not drafted'), ('filed', 'In a file'), ('posted', 'Posted'), ('prenote', 'Prenote')], max_length=10)),
                ('note', models.TextField(blank=True)),
                ('trace', models.CharField(blank=True, max_length=15)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='BankReply',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(verbose_name='received')),
                ('trace', models.CharField(max_length=15, verbose_name='original trace number')),
                ('code', models.CharField(max_length=3)),
                ('name', models.CharField(max_length=22)),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('outcome', models.TextField()),
            ],
            options={
                'verbose_name': 'bank return or change',
                'verbose_name_plural': 'bank returns and changes',
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='BankSettings',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('bank_name', models.CharField(max_length=23)),
                ('routing', models.CharField(max_length=9, verbose_name="bank's routing number")),
                ('company_name', models.CharField(help_text="As members' bank statements show it.", max_length=16)),
                ('company_id', models.CharField(help_text='Ten characters, from the bank.', max_length=10, verbose_name='company ID')),
                ('origin', models.CharField(blank=True, help_text='Only if the bank wants other than the company ID.', max_length=10, verbose_name='immediate origin')),
                ('description', models.CharField(default='ELECTRIC', max_length=10, verbose_name='entry description')),
                ('lead_days', models.PositiveSmallIntegerField(default=2, help_text='How long before the due date the file is made.', verbose_name='business days ahead')),
                ('prenote_days', models.PositiveSmallIntegerField(default=3, help_text="NACHA's rules ask for at least three.", verbose_name='business days to wait after a prenote')),
                ('prenotes', models.BooleanField(default=False, verbose_name='test each new bank account with a prenote')),
            ],
            options={
                'default_permissions': ('change',),
            },
        ),
        migrations.CreateModel(
            name='BankSettingsEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('bank_name', models.CharField(max_length=23)),
                ('routing', models.CharField(max_length=9, verbose_name="bank's routing number")),
                ('company_name', models.CharField(help_text="As members' bank statements show it.", max_length=16)),
                ('company_id', models.CharField(help_text='Ten characters, from the bank.', max_length=10, verbose_name='company ID')),
                ('origin', models.CharField(blank=True, help_text='Only if the bank wants other than the company ID.', max_length=10, verbose_name='immediate origin')),
                ('description', models.CharField(default='ELECTRIC', max_length=10, verbose_name='entry description')),
                ('lead_days', models.PositiveSmallIntegerField(default=2, help_text='How long before the due date the file is made.', verbose_name='business days ahead')),
                ('prenote_days', models.PositiveSmallIntegerField(default=3, help_text="NACHA's rules ask for at least three.", verbose_name='business days to wait after a prenote')),
                ('prenotes', models.BooleanField(default=False, verbose_name='test each new bank account with a prenote')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Bill',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('address', models.CharField(max_length=200, verbose_name='street address')),
                ('city', models.CharField(max_length=100)),
                ('state', models.CharField(max_length=30)),
                ('zip', models.CharField(max_length=10, verbose_name='ZIP code')),
                ('account_number', models.CharField(max_length=30)),
                ('name', models.CharField(max_length=200)),
                ('start', models.DateField(verbose_name='service from')),
                ('end', models.DateField(verbose_name='service until')),
                ('bill_date', models.DateField()),
                ('due_date', models.DateField()),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh')),
                ('estimated', models.BooleanField()),
                ('final', models.BooleanField()),
                ('previous_balance', models.DecimalField(decimal_places=2, max_digits=14)),
                ('payments', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='payments since the last bill')),
                ('other_charges', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='other charges and credits since the last bill')),
                ('total', models.DecimalField(decimal_places=2, max_digits=14, verbose_name="this bill's charges, with tax")),
                ('tax', models.DecimalField(decimal_places=2, max_digits=14)),
                ('adjustments', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='adjustments made with this bill')),
                ('amount_due', models.DecimalField(decimal_places=2, max_digits=14)),
                ('messages', django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), blank=True, size=None)),
                ('ledger_from', models.BigIntegerField(help_text="The bill accounts for the account's ledger rows after this id…")),
                ('ledger_to', models.BigIntegerField(help_text='…up to this one, its own among them.')),
            ],
            options={
                'permissions': [('cancel_bill', 'Can cancel and rebill')],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='BillCorrection',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('reason', models.CharField(choices=[('misread', 'Wrong reading'), ('multiplier', 'Wrong multiplier'), ('schedule', 'Wrong schedule'), ('tax', 'Wrong tax'), ('billing_error', 'Other billing error'), ('fast_meter', 'Fast meter'), ('slow_meter', 'Slow meter'), ('stopped_meter', 'Stopped meter'), ('unauthorized_use', 'Unauthorized use'), ('conversion', 'Wrong opening balance'), ('small_balance', 'Small balance cleared'), ('goodwill', 'Goodwill')], max_length=20)),
                ('note', models.CharField(blank=True, max_length=300)),
                ('rebilled', models.BooleanField(default=False, verbose_name='cancelled and rebilled')),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('to_budget', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='added to the budget difference')),
                ('off_agreement', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='taken off an agreement')),
            ],
            options={
                'verbose_name': 'correction',
                'permissions': [('adjust_balance', 'Can post an adjustment')],
                'default_permissions': ('add', 'view'),
            },
        ),
        migrations.CreateModel(
            name='BillingRun',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(verbose_name='business date')),
                ('dry', models.BooleanField(default=False, verbose_name='dry run')),
                ('started_at', models.DateTimeField(auto_now_add=True)),
                ('finished_at', models.DateTimeField(blank=True, null=True)),
            ],
            options={
                'ordering': ['-pk'],
                'default_permissions': ('add', 'view'),
            },
        ),
        migrations.CreateModel(
            name='BillMessage',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('text', models.TextField(max_length=1000)),
            ],
            options={
                'permissions': [('message_account', "Can add a message to one account's bills")],
                'default_permissions': ('change', 'view'),
            },
        ),
        migrations.CreateModel(
            name='BillMessageEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('text', models.TextField(max_length=1000)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='BudgetBill',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('year', models.PositiveSmallIntegerField()),
                ('month', models.PositiveSmallIntegerField()),
                ('counts', models.BooleanField(verbose_name='counts as a month')),
                ('ends_year', models.BooleanField()),
                ('ends_plan', models.BooleanField()),
                ('missed', models.PositiveSmallIntegerField(verbose_name='payments missed in a row')),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='budget amount from here on')),
                ('actual', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='actual charges')),
                ('asked', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='billed in their place')),
                ('settled', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='difference settled')),
                ('balance', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='running difference')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='BudgetPlan',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='enrolled on')),
                ('billed_to', models.DateField(help_text='The plan covers the bills for later days.')),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='first amount')),
                ('basis', models.CharField(help_text='How the first amount was found.', max_length=300)),
                ('opening_month', models.PositiveSmallIntegerField(default=0, help_text='Months billed by the previous system.')),
                ('opening_balance', models.DecimalField(decimal_places=2, default=0, max_digits=14)),
                ('left_on', models.DateField(blank=True, null=True, verbose_name='asked to leave on')),
                ('left_at', models.DateField(blank=True, help_text='The first bill for later days settles the plan.', null=True)),
                ('ended_on', models.DateField(blank=True, null=True)),
                ('outcome', models.CharField(blank=True, choices=[('left', 'The member left the plan'), ('removed', 'Removed for missed payments'), ('final', 'Service ended')], max_length=20)),
            ],
            options={
                'default_permissions': ('view', 'change'),
            },
        ),
        migrations.CreateModel(
            name='Cancellation',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('reason', models.CharField(max_length=300)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='CertificateLot',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('received', models.DateField()),
                ('facility', models.CharField(max_length=200)),
                ('serials', models.CharField(max_length=200, unique=True, verbose_name='serial numbers')),
                ('count', models.PositiveIntegerField(verbose_name='certificates')),
                ('price', models.DecimalField(decimal_places=2, max_digits=8, verbose_name='price each')),
                ('removed', models.PositiveIntegerField(default=0, help_text='Expired, sold, or entered in error.')),
                ('removed_because', models.TextField(blank=True)),
            ],
            options={
                'default_permissions': ('view', 'change'),
            },
        ),
        migrations.CreateModel(
            name='CertificateLotEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('received', models.DateField()),
                ('facility', models.CharField(max_length=200)),
                ('serials', models.CharField(max_length=200, verbose_name='serial numbers')),
                ('count', models.PositiveIntegerField(verbose_name='certificates')),
                ('price', models.DecimalField(decimal_places=2, max_digits=8, verbose_name='price each')),
                ('removed', models.PositiveIntegerField(default=0, help_text='Expired, sold, or entered in error.')),
                ('removed_because', models.TextField(blank=True)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ChargeTotal',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=60)),
                ('amount', models.DecimalField(decimal_places=2, max_digits=16)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Chunk',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('account_ids', django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ('size', models.PositiveIntegerField()),
                ('done', models.BooleanField(default=False)),
                ('accounts_billed', models.PositiveIntegerField(default=0)),
                ('bills', models.PositiveIntegerField(default=0)),
                ('kwh', models.DecimalField(decimal_places=3, default=0, max_digits=18)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='ClosingBalance',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.CharField(max_length=30)),
                ('name', models.CharField(max_length=200)),
                ('balance', models.DecimalField(decimal_places=2, max_digits=14)),
                ('aged', django.contrib.postgres.fields.ArrayField(base_field=models.DecimalField(decimal_places=2, max_digits=14), size=None)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='OldBill',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField(db_index=True, help_text='The end of its period or, if that was not given, its date.')),
                ('start', models.DateField(blank=True, null=True)),
                ('end', models.DateField(blank=True, null=True)),
                ('bill_date', models.DateField(blank=True, null=True)),
                ('total', models.DecimalField(decimal_places=2, max_digits=14)),
                ('kwh', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True, verbose_name='kWh')),
            ],
            options={
                'default_permissions': ('add', 'view'),
            },
        ),
        migrations.CreateModel(
            name='CorrectedPeriod',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField()),
                ('end', models.DateField()),
                ('kwh_before', models.DecimalField(decimal_places=3, max_digits=16)),
                ('kwh_after', models.DecimalField(decimal_places=3, max_digits=16)),
                ('before', models.DecimalField(decimal_places=2, max_digits=14)),
                ('after', models.DecimalField(decimal_places=2, max_digits=14)),
                ('forgiven', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='too old to bill')),
                ('interest', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14)),
            ],
            options={
                'ordering': ['start', 'pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Correction',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('text', models.TextField()),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Deposit',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('residential', models.BooleanField()),
                ('requested_on', models.DateField()),
                ('billed_to', models.DateField(help_text='Installments go on the bills for later days.')),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='amount asked')),
                ('installments', models.PositiveSmallIntegerField(default=1)),
                ('reason', models.TextField()),
                ('interest_from', models.DateField(blank=True, help_text='The previous system paid interest to this day.', null=True)),
                ('prompt_since', models.DateField(blank=True, help_text='The payment record is unknown before this day.', null=True)),
                ('yearly_interest', models.BooleanField(default=False, verbose_name='interest paid each year')),
                ('earned_on', models.DateField(blank=True, null=True, verbose_name='earned back on')),
                ('closed_on', models.DateField(blank=True, null=True)),
                ('review_on', models.DateField(blank=True, null=True)),
                ('ledger_seen', models.BigIntegerField(default=0)),
            ],
            options={
                'permissions': [('return_deposit', 'Can return a deposit'), ('report_deposit', 'Can report an unclaimed deposit')],
                'default_permissions': ('view', 'add'),
            },
        ),
        migrations.CreateModel(
            name='DepositTransaction',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('step', models.CharField(choices=[('converted', 'Brought from the previous system'), ('charged', 'Charged'), ('received', 'Received'), ('accrued', 'Interest accrued'), ('interest', 'Interest paid'), ('returned', 'Returned'), ('withdrawn', 'Unpaid part withdrawn'), ('reported', 'Reported to the state as unclaimed')], max_length=20)),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('through', models.DateField(blank=True, help_text='The day to which interest was figured.', null=True)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='DraftAuthorization',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('holder', models.CharField(max_length=200, verbose_name='name on the bank account')),
                ('sealed', models.BinaryField()),
                ('masked', models.CharField(max_length=40)),
                ('start', models.DateField()),
                ('end', models.DateField(blank=True, null=True)),
                ('ended_because', models.TextField(blank=True)),
                ('needs_prenote', models.BooleanField()),
                ('usable_from', models.DateField(blank=True, help_text='When the wait after its prenote is over.', null=True)),
            ],
            options={
                'default_permissions': ('change',),
            },
        ),
        migrations.CreateModel(
            name='DraftDownload',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField(auto_now_add=True)),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='DraftedPeriod',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField()),
                ('opening', models.BooleanField(help_text='An annual service opens with a bill for no days.')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='DraftFile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('modifier', models.CharField(help_text="Tells one day's files apart.", max_length=1)),
                ('sealed', models.BinaryField()),
                ('entries', models.PositiveIntegerField()),
                ('total', models.DecimalField(decimal_places=2, max_digits=14)),
                ('first_effective', models.DateField(verbose_name='effective')),
                ('last_sequence', models.PositiveIntegerField(help_text="Where the next file's trace numbers go on from.")),
            ],
            options={
                'permissions': [('exchange_draftfile', "Can download draft files and import the bank's returns")],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='Drawer',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('opening_float', models.DecimalField(decimal_places=2, max_digits=14)),
                ('closed_on', models.DateField(blank=True, null=True)),
                ('explanation', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'verbose_name': 'cash drawer',
                'permissions': [('close_any_drawer', "Can close another cashier's drawer")],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='DrawerCount',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('tender', models.CharField(choices=[('cash', 'Cash'), ('check', 'Check'), ('money_order', 'Money order'), ('card', 'Card'), ('lockbox', 'Lockbox'), ('draft', 'Bank draft')], max_length=20)),
                ('expected', models.DecimalField(decimal_places=2, max_digits=14)),
                ('counted', models.DecimalField(decimal_places=2, max_digits=14)),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='GeneratingUnit',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('resource', models.CharField(choices=[('solar', 'Solar'), ('wind', 'Wind'), ('geothermal', 'Geothermal'), ('biomass', 'Biomass'), ('waste', 'Waste to energy'), ('landfill_gas', 'Landfill gas'), ('hydro', 'Hydroelectric')], max_length=20)),
                ('kw', models.DecimalField(decimal_places=3, max_digits=12, verbose_name='nameplate kW')),
                ('yearly_kwh', models.DecimalField(decimal_places=0, max_digits=12, verbose_name='projected kWh a year')),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
    ]
