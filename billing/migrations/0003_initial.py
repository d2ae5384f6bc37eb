import django.contrib.postgres.constraints
import django.contrib.postgres.fields.ranges
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.text
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('billing', '0002_initial'),
        ('members', '0001_initial'),
        ('pghistory', '0007_auto_20250421_0444'),
        ('tariffs', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name='billmessage',
            name='schedule',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.schedule'),
        ),
        migrations.AddField(
            model_name='billmessageevent',
            name='account',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='billmessageevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='billmessageevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.billmessage'),
        ),
        migrations.AddField(
            model_name='billmessageevent',
            name='schedule',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='tariffs.schedule'),
        ),
        migrations.AddField(
            model_name='budgetbill',
            name='bill',
            field=models.OneToOneField(db_constraint=False, on_delete=django.db.models.deletion.PROTECT, related_name='budget', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='budgetbill',
            name='change',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.amountchange'),
        ),
        migrations.AddField(
            model_name='budgetplan',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='budget_plans', to='members.account'),
        ),
        migrations.AddField(
            model_name='budgetplan',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='budgetbill',
            name='plan',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='bills', to='billing.budgetplan'),
        ),
        migrations.AddField(
            model_name='amountchange',
            name='plan',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='changes', to='billing.budgetplan'),
        ),
        migrations.AddField(
            model_name='cancellation',
            name='bill',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='cancellation', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='cancellation',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='certificatelot',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='certificatelotevent',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='certificatelotevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='certificatelotevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.certificatelot'),
        ),
        migrations.AddField(
            model_name='chunk',
            name='run',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='chunks', to='billing.billingrun'),
        ),
        migrations.AddField(
            model_name='chargetotal',
            name='chunk',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='totals', to='billing.chunk'),
        ),
        migrations.AddField(
            model_name='closingbalance',
            name='account',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='members.account'),
        ),
        migrations.CreateModel(
            name='Comparison',
            fields=[
                ('old', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='ours', serialize=False, to='billing.oldbill')),
                ('finding', models.CharField(choices=[('match', 'Match to the cent'), ('kwh', 'kWh differ'), ('days', 'Days differ'), ('line', 'Equal to one of our lines'), ('rounding', 'Rounding'), ('unexplained', 'No cause shows'), ('not_rated', 'Could not be rated')], max_length=12)),
                ('cause', models.TextField(blank=True)),
                ('start', models.DateField(null=True)),
                ('end', models.DateField(null=True)),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=20, null=True, verbose_name='kWh')),
                ('total', models.DecimalField(decimal_places=2, max_digits=20, null=True)),
                ('difference', models.DecimalField(decimal_places=2, help_text='Ours less theirs.', max_digits=20, null=True)),
                ('lines', models.JSONField(default=list, help_text="Each line's description, arithmetic, amount and source, as text.")),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.AddField(
            model_name='oldbill',
            name='account',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='constructionjob',
            name='account',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='construction_jobs', to='members.account'),
        ),
        migrations.AddField(
            model_name='constructionjob',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='constructionjob',
            name='extends',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='later_lots', to='billing.constructionjob'),
        ),
        migrations.AddField(
            model_name='advancerefund',
            name='job',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='refunds', to='billing.constructionjob'),
        ),
        migrations.AddField(
            model_name='advanceentry',
            name='job',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='entries', to='billing.constructionjob'),
        ),
        migrations.AddField(
            model_name='constructionjobevent',
            name='account',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='constructionjobevent',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='constructionjobevent',
            name='extends',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='billing.constructionjob'),
        ),
        migrations.AddField(
            model_name='constructionjobevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='constructionjobevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.constructionjob'),
        ),
        migrations.AddField(
            model_name='correctedperiod',
            name='correction',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='periods', to='billing.billcorrection'),
        ),
        migrations.AddField(
            model_name='correction',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='deposit',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='deposits', to='members.account'),
        ),
        migrations.AddField(
            model_name='deposit',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='deposit',
            name='final_bill',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='deposittransaction',
            name='bill',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='deposittransaction',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='deposittransaction',
            name='deposit',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='transactions', to='billing.deposit'),
        ),
        migrations.AddField(
            model_name='draftauthorization',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='draft_authorizations', to='members.account'),
        ),
        migrations.AddField(
            model_name='draftauthorization',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='draftauthorization',
            name='ended_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='bankdraft',
            name='authorization',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.draftauthorization'),
        ),
        migrations.AddField(
            model_name='draftdownload',
            name='by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='draftedperiod',
            name='draft',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.bankdraft'),
        ),
        migrations.AddField(
            model_name='draftedperiod',
            name='service',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='members.service'),
        ),
        migrations.AddConstraint(
            model_name='draftfile',
            constraint=models.UniqueConstraint(fields=('date', 'modifier'), name='draft_file_named_once'),
        ),
        migrations.AddField(
            model_name='draftdownload',
            name='file',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='downloads', to='billing.draftfile'),
        ),
        migrations.AddField(
            model_name='bankdraft',
            name='file',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='drafts', to='billing.draftfile'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='draftfile',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='714d36b6b16821496083bad60a9aaee70bc20e19', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_6471f', table='billing_draftfile', when='BEFORE')),
        ),
        migrations.AddField(
            model_name='drawer',
            name='cashier',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='drawer',
            name='closed_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='drawercount',
            name='drawer',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='counts', to='billing.drawer'),
        ),
        migrations.AddField(
            model_name='impactpreview',
            name='revision',
            field=models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='tariffs.revision'),
        ),
        migrations.AddField(
            model_name='impactpreview',
            name='started_by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='impactchunk',
            name='preview',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='chunks', to='billing.impactpreview'),
        ),
        migrations.AddField(
            model_name='accountimpact',
            name='preview',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name='accounts', to='billing.impactpreview'),
        ),
        migrations.AddField(
            model_name='installment',
            name='agreement',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='charged', to='billing.agreement'),
        ),
        migrations.AddField(
            model_name='installment',
            name='bill',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='jobconnection',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='jobconnection',
            name='job',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='connections', to='billing.constructionjob'),
        ),
        migrations.AddField(
            model_name='jobconnection',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='job_connections', to='members.service'),
        ),
        migrations.AddField(
            model_name='lampreplacement',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='lampreplacement',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='lamp_replacements', to='members.service'),
        ),
        migrations.AddField(
            model_name='lampreplacement',
            name='type',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.lighttype'),
        ),
        migrations.AddField(
            model_name='latecharge',
            name='bill',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='late_charge', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='metertest',
            name='correction',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.billcorrection'),
        ),
        migrations.AddField(
            model_name='metertest',
            name='installation',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='tests', to='members.installation'),
        ),
        migrations.AddField(
            model_name='monthend',
            name='by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='keptrow',
            name='month_end',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='kept', to='billing.monthend'),
        ),
        migrations.AddField(
            model_name='closingbalance',
            name='month_end',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='balances', to='billing.monthend'),
        ),
        migrations.AddField(
            model_name='netmeteringapplication',
            name='rider',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.rider'),
        ),
        migrations.AddField(
            model_name='netmeteringapplication',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='net_metering_applications', to='members.service'),
        ),
        migrations.AddField(
            model_name='generatingunit',
            name='application',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='units', to='billing.netmeteringapplication'),
        ),
        migrations.AddField(
            model_name='netmeteringapplicationevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='netmeteringapplicationevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.netmeteringapplication'),
        ),
        migrations.AddField(
            model_name='netmeteringapplicationevent',
            name='rider',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='tariffs.rider'),
        ),
        migrations.AddField(
            model_name='netmeteringapplicationevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='nonstandardmeter',
            name='meter',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='members.meter'),
        ),
        migrations.AddField(
            model_name='nonstandardmeter',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='non_standard_meters', to='members.service'),
        ),
        migrations.AddField(
            model_name='nonstandardmeterevent',
            name='meter',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.meter'),
        ),
        migrations.AddField(
            model_name='nonstandardmeterevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='nonstandardmeterevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.nonstandardmeter'),
        ),
        migrations.AddField(
            model_name='nonstandardmeterevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='notice',
            name='account',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.PROTECT, related_name='notices', to='members.account'),
        ),
        migrations.AddField(
            model_name='notice',
            name='bill',
            field=models.ForeignKey(blank=True, db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='notice',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='notice',
            name='copy_of',
            field=models.ForeignKey(blank=True, db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='copies', to='billing.notice'),
        ),
        migrations.AddField(
            model_name='deposit',
            name='release',
            field=models.ForeignKey(blank=True, help_text='Says that it is no longer required.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.notice'),
        ),
        migrations.AddField(
            model_name='otherreceipt',
            name='drawer',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='other_receipts', to='billing.drawer'),
        ),
        migrations.AddField(
            model_name='payment',
            name='account',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='payments', to='members.account'),
        ),
        migrations.AddField(
            model_name='payment',
            name='batch',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='members.importbatch'),
        ),
        migrations.AddField(
            model_name='payment',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='payment',
            name='drawer',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='payments', to='billing.drawer'),
        ),
        migrations.AddField(
            model_name='correction',
            name='payment',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='corrections', to='billing.payment'),
        ),
        migrations.AddField(
            model_name='bankdraft',
            name='payment',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='bank_draft', to='billing.payment'),
        ),
        migrations.AddField(
            model_name='phoneattempt',
            name='account',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='phone_attempts', to='members.account'),
        ),
        migrations.AddField(
            model_name='phoneattempt',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='polecontract',
            name='account',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='pole_contract', to='members.account'),
        ),
        migrations.AddField(
            model_name='polecontractevent',
            name='account',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='polecontractevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='polecontractevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.polecontract'),
        ),
        migrations.AddField(
            model_name='polecount',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='polecount',
            name='contract',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='counts', to='billing.polecontract'),
        ),
        migrations.AddField(
            model_name='polecountevent',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='polecountevent',
            name='contract',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='billing.polecontract'),
        ),
        migrations.AddField(
            model_name='polecountevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='polecountevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.polecount'),
        ),
        migrations.AddField(
            model_name='poleinvoice',
            name='contract',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='invoices', to='billing.polecontract'),
        ),
        migrations.AddField(
            model_name='poleinvoice',
            name='notice',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.notice'),
        ),
        migrations.AddField(
            model_name='posting',
            name='account',
            field=models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='postings', to='members.account'),
        ),
        migrations.AddField(
            model_name='posting',
            name='bill',
            field=models.ForeignKey(blank=True, db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='postings', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='posting',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='posting',
            name='reverses',
            field=models.ForeignKey(blank=True, db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='reversals', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='posting',
            name='service',
            field=models.ForeignKey(blank=True, db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='poleinvoice',
            name='late_charge',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='poleinvoice',
            name='posting',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='payment',
            name='posting',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='payment', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='payment',
            name='recovery',
            field=models.ForeignKey(blank=True, db_index=False, help_text='The written-off amount that it brought back.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='otherreceipt',
            name='posting',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='latecharge',
            name='posting',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='deposittransaction',
            name='posting',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='advanceentry',
            name='posting',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='powercost',
            name='by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='powercostevent',
            name='by',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='powercostevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='powercostevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.powercost'),
        ),
        migrations.AddField(
            model_name='preferredduedate',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='preferred_due_dates', to='members.account'),
        ),
        migrations.AddField(
            model_name='preferredduedate',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='printfile',
            name='made_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='printfile',
            name='mailed_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='notice',
            name='print_file',
            field=models.ForeignKey(blank=True, db_constraint=False, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.printfile'),
        ),
        migrations.AddField(
            model_name='printpart',
            name='print_file',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='parts', to='billing.printfile'),
        ),
        migrations.AddField(
            model_name='programcost',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='pscrfiling',
            name='by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='purchase',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='purchase',
            name='postings',
            field=models.ManyToManyField(related_name='+', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='quoteline',
            name='job',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='lines', to='billing.constructionjob'),
        ),
        migrations.AddField(
            model_name='rateannouncement',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='rateannouncement',
            name='revision',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='tariffs.revision'),
        ),
        migrations.AddField(
            model_name='reconciliation',
            name='by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='reminder',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='reminders', to='members.account'),
        ),
        migrations.AddField(
            model_name='reminder',
            name='letter',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.notice'),
        ),
        migrations.AddField(
            model_name='runhold',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='runhold',
            name='run',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='holds', to='billing.billingrun'),
        ),
        migrations.AddField(
            model_name='salescontract',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='sales_contracts', to='members.service'),
        ),
        migrations.AddField(
            model_name='purchase',
            name='contract',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='purchases', to='billing.salescontract'),
        ),
        migrations.AddField(
            model_name='salesmeter',
            name='contract',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='meters', to='billing.salescontract'),
        ),
        migrations.AddField(
            model_name='salesmeter',
            name='meter',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='sales', to='members.meter'),
        ),
        migrations.AddField(
            model_name='section',
            name='bill',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.PROTECT, related_name='sections', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='section',
            name='service',
            field=models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='sections', to='members.service'),
        ),
        migrations.AddField(
            model_name='meteruse',
            name='section',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.PROTECT, related_name='meters', to='billing.section'),
        ),
        migrations.AddField(
            model_name='serviceorder',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='orders', to='members.account'),
        ),
        migrations.AddField(
            model_name='serviceorder',
            name='along',
            field=models.ManyToManyField(blank=True, related_name='orders_along', to='members.service', verbose_name='further services'),
        ),
        migrations.AddField(
            model_name='serviceorder',
            name='closed_by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='serviceorder',
            name='follows',
            field=models.ForeignKey(blank=True, help_text='On a move-in, the stop whose reading it shares.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='followers', to='billing.serviceorder'),
        ),
        migrations.AddField(
            model_name='serviceorder',
            name='premises',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='orders', to='members.premises'),
        ),
        migrations.AddField(
            model_name='serviceorder',
            name='released_by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='serviceorder',
            name='service',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='orders', to='members.service'),
        ),
        migrations.AddField(
            model_name='serviceorder',
            name='taken_by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='metertest',
            name='order',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='meter_test', to='billing.serviceorder'),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='account',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='closed_by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='follows',
            field=models.ForeignKey(blank=True, db_constraint=False, help_text='On a move-in, the stop whose reading it shares.', null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='billing.serviceorder'),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.serviceorder'),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='premises',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.premises'),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='released_by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='service',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='serviceorderevent',
            name='taken_by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='share',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='pscr_shares', to='members.account'),
        ),
        migrations.AddField(
            model_name='share',
            name='reconciliation',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='shares', to='billing.reconciliation'),
        ),
        migrations.AddField(
            model_name='shutoffnotice',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='shutoff_notices', to='members.account'),
        ),
        migrations.AddField(
            model_name='shutoffnotice',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='shutoffnotice',
            name='letters',
            field=models.ManyToManyField(help_text="The member's, and any to the occupants.", related_name='+', to='billing.notice'),
        ),
        migrations.AddField(
            model_name='specialcharge',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='special_charges', to='members.account'),
        ),
        migrations.AddField(
            model_name='specialcharge',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='specialcharge',
            name='order',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='charges', to='billing.serviceorder'),
        ),
        migrations.AddField(
            model_name='specialcharge',
            name='posting',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='special_charge', to='billing.posting'),
        ),
        migrations.AddField(
            model_name='netmeteringapplication',
            name='charges',
            field=models.ManyToManyField(related_name='+', to='billing.specialcharge'),
        ),
        migrations.AddField(
            model_name='metertest',
            name='fee',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.specialcharge'),
        ),
        migrations.AddField(
            model_name='lampreplacement',
            name='charge',
            field=models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='billing.specialcharge'),
        ),
        migrations.AddField(
            model_name='stepresult',
            name='night',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='steps', to='billing.night'),
        ),
        migrations.AddField(
            model_name='systempeak',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='systempeakevent',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='systempeakevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='systempeakevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.systempeak'),
        ),
        migrations.AddIndex(
            model_name='tally',
            index=models.Index(fields=['month', 'supplied'], name='pscr_tallies_of_month'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='tally',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='d05209d45cca5301898734e8322dbcf2f87a7fb2', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_441b6', table='billing_pscr_tally', when='BEFORE')),
        ),
        migrations.AddField(
            model_name='trip',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='trip',
            name='order',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='trips', to='billing.serviceorder'),
        ),
        migrations.AddField(
            model_name='writeoffproposal',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='write_off_proposals', to='members.account'),
        ),
        migrations.AddField(
            model_name='writeoffproposal',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='yearendchoice',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='yearendchoice',
            name='plan',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='choices', to='billing.budgetplan'),
        ),
        migrations.AddConstraint(
            model_name='agreement',
            constraint=models.CheckConstraint(condition=models.Q(('down_payment__gte', 0), ('down_payment__lt', models.F('amount'))), name='agreement_defers_something'),
        ),
        migrations.AddConstraint(
            model_name='agreement',
            constraint=models.UniqueConstraint(condition=models.Q(('ended_on', None), ('purpose', 'arrears')), fields=('account',), name='one_arrears_agreement'),
        ),
        migrations.AddConstraint(
            model_name='avoidedcost',
            constraint=models.CheckConstraint(condition=models.Q(('kwh__gt', 0)), name='avoided_cost_has_energy'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='avoidedcost',
            trigger=pgtrigger.compiler.Trigger(name='insert_insert', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_avoidedcostevent" ("by_id", "demand_cost", "energy_cost", "id", "kw", "kwh", "month", "peaks", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "source") VALUES (NEW."by_id", NEW."demand_cost", NEW."energy_cost", NEW."id", NEW."kw", NEW."kwh", NEW."month", NEW."peaks", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."source"); RETURN NULL;', hash='e6880a176b3119cfe4563b564025586307b8ea51', operation='INSERT', pgid='pgtrigger_insert_insert_622b1', table='billing_avoidedcost', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='avoidedcost',
            trigger=pgtrigger.compiler.Trigger(name='update_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_avoidedcostevent" ("by_id", "demand_cost", "energy_cost", "id", "kw", "kwh", "month", "peaks", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "source") VALUES (NEW."by_id", NEW."demand_cost", NEW."energy_cost", NEW."id", NEW."kw", NEW."kwh", NEW."month", NEW."peaks", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."source"); RETURN NULL;', hash='a68a41fceaaa78c4020651762c1a5c0a52026168', operation='UPDATE', pgid='pgtrigger_update_update_3792c', table='billing_avoidedcost', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='bankreply',
            constraint=models.UniqueConstraint(fields=('trace', 'code', 'amount', 'draft'), name='read_once', nulls_distinct=False),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='bankreply',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='c708d45aeedf81fb82600df78b0581f0741365b1', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_a1034', table='billing_bankreply', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='billcorrection',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='6bd47257199b2929712f9d5877ee8396eb73ebcb', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_76544', table='billing_billcorrection', when='BEFORE')),
        ),
        migrations.AddIndex(
            model_name='bill',
            index=models.Index(fields=['account', 'id'], name='bills_of_account'),
        ),
        migrations.AddIndex(
            model_name='bill',
            index=models.Index(fields=['due_date'], name='bills_by_due_date'),
        ),
        migrations.AddConstraint(
            model_name='bill',
            constraint=models.CheckConstraint(condition=models.Q(('amount_due', django.db.models.expressions.CombinedExpression(django.db.models.expressions.CombinedExpression(django.db.models.expressions.CombinedExpression(django.db.models.expressions.CombinedExpression(models.F('previous_balance'), '+', models.F('payments')), '+', models.F('other_charges')), '+', models.F('total')), '+', models.F('adjustments')))), name='bill_adds_up'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='bill',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='198c4b95cd8edabf0be3933e42bcc0a3fd8cfcf5', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_8cd06', table='billing_bill', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='billmessage',
            constraint=models.CheckConstraint(condition=models.Q(('schedule', None), ('account', None), _connector='OR'), name='message_has_one_audience'),
        ),
        migrations.AddConstraint(
            model_name='billmessage',
            constraint=models.CheckConstraint(condition=models.Q(('end', None), ('end__gt', models.F('start')), _connector='OR'), name='message_ends_after_start'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='billmessage',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_billmessageevent" ("account_id", "end", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "schedule_id", "start", "text") VALUES (OLD."account_id", OLD."end", OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."schedule_id", OLD."start", OLD."text"); RETURN NULL;', hash='d1b27ebdd170c4894bec492437d3f3467058a053', operation='UPDATE', pgid='pgtrigger_before_edit_update_8d0a7', table='billing_billmessage', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='billmessage',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_billmessageevent" ("account_id", "end", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "schedule_id", "start", "text") VALUES (OLD."account_id", OLD."end", OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."schedule_id", OLD."start", OLD."text"); RETURN NULL;', hash='e45bfc3c76339117085ce488ec31019a722c5161', operation='DELETE', pgid='pgtrigger_deleted_delete_d9e78', table='billing_billmessage', when='AFTER')),
        ),
        migrations.AddIndex(
            model_name='budgetbill',
            index=models.Index(fields=['plan', 'id'], name='bills_of_budget_plan'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='budgetbill',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='6aebf8d826a5b99e543266892c361c7e4e2f6970', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_20995', table='billing_budgetbill', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='amountchange',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='97f307ccea7c4bd80e4c7990fcb0290de84dc14d', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_67b5c', table='billing_amountchange', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='cancellation',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='7cace1b4cf3ae7a8d45894d7ea41a9df6cb91e0a', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_d3648', table='billing_cancellation', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='certificatelot',
            constraint=models.CheckConstraint(condition=models.Q(('removed__lte', models.F('count'))), name='lot_not_overdrawn'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='certificatelot',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_certificatelotevent" ("by_id", "count", "facility", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "price", "received", "removed", "removed_because", "serials") VALUES (OLD."by_id", OLD."count", OLD."facility", OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."price", OLD."received", OLD."removed", OLD."removed_because", OLD."serials"); RETURN NULL;', hash='bc12f829291c8706f68a5c08b272b1ccc791d04f', operation='UPDATE', pgid='pgtrigger_before_edit_update_97fe5', table='billing_certificatelot', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='certificatelot',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_certificatelotevent" ("by_id", "count", "facility", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "price", "received", "removed", "removed_because", "serials") VALUES (OLD."by_id", OLD."count", OLD."facility", OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."price", OLD."received", OLD."removed", OLD."removed_because", OLD."serials"); RETURN NULL;', hash='bc840f8060274fb4aa7da2668282901c29f207d4', operation='DELETE', pgid='pgtrigger_deleted_delete_c464c', table='billing_certificatelot', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='oldbill',
            constraint=models.UniqueConstraint(fields=('account', 'day'), name='one_old_bill_a_day'),
        ),
        migrations.AddConstraint(
            model_name='constructionjob',
            constraint=models.CheckConstraint(condition=models.Q(('frontage__gte', 0), ('kept__gte', 0), ('refundable__gte', 0)), name='quote_not_negative'),
        ),
        migrations.AddConstraint(
            model_name='constructionjob',
            constraint=models.CheckConstraint(condition=models.Q(('accepted_on', None), ('account__isnull', False), _connector='OR'), name='advance_has_account'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='constructionjob',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_constructionjobevent" ("accepted_on", "account_id", "actual_cost", "address", "applicant", "by_id", "cancelled_because", "cancelled_on", "city", "completed_on", "extends_id", "frontage", "good_through", "id", "kept", "kind", "mailing", "measured", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "quoted_on", "refundable", "review_on", "settled_on", "state", "wanted_by", "work_order", "zip") VALUES (OLD."accepted_on", OLD."account_id", OLD."actual_cost", OLD."address", OLD."applicant", OLD."by_id", OLD."cancelled_because", OLD."cancelled_on", OLD."city", OLD."completed_on", OLD."extends_id", OLD."frontage", OLD."good_through", OLD."id", OLD."kept", OLD."kind", OLD."mailing", OLD."measured", OLD."note", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."phone", OLD."quoted_on", OLD."refundable", OLD."review_on", OLD."settled_on", OLD."state", OLD."wanted_by", OLD."work_order", OLD."zip"); RETURN NULL;', hash='e72322314cd2b90ef8a2dc24917d030f29c265d7', operation='UPDATE', pgid='pgtrigger_before_edit_update_6d3fe', table='billing_constructionjob', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='constructionjob',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_constructionjobevent" ("accepted_on", "account_id", "actual_cost", "address", "applicant", "by_id", "cancelled_because", "cancelled_on", "city", "completed_on", "extends_id", "frontage", "good_through", "id", "kept", "kind", "mailing", "measured", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "quoted_on", "refundable", "review_on", "settled_on", "state", "wanted_by", "work_order", "zip") VALUES (OLD."accepted_on", OLD."account_id", OLD."actual_cost", OLD."address", OLD."applicant", OLD."by_id", OLD."cancelled_because", OLD."cancelled_on", OLD."city", OLD."completed_on", OLD."extends_id", OLD."frontage", OLD."good_through", OLD."id", OLD."kept", OLD."kind", OLD."mailing", OLD."measured", OLD."note", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."phone", OLD."quoted_on", OLD."refundable", OLD."review_on", OLD."settled_on", OLD."state", OLD."wanted_by", OLD."work_order", OLD."zip"); RETURN NULL;', hash='cd03b38486b14df314a9f15b0399f5699f59a0d7', operation='DELETE', pgid='pgtrigger_deleted_delete_9035f', table='billing_constructionjob', when='AFTER')),
        ),
        migrations.AddIndex(
            model_name='advancerefund',
            index=models.Index(condition=models.Q(('decision', 'proposed')), fields=['earned_on'], name='refunds_to_decide'),
        ),
        migrations.AddConstraint(
            model_name='advancerefund',
            constraint=models.UniqueConstraint(fields=('job', 'key'), name='refund_earned_once'),
        ),
        migrations.AddConstraint(
            model_name='advancerefund',
            constraint=models.CheckConstraint(condition=models.Q(('amount__gte', 0)), name='refund_not_negative'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='correctedperiod',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='911a944b4ae76eea95312c5b130cf6b9ef9a0cd4', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_c15c3', table='billing_correctedperiod', when='BEFORE')),
        ),
        migrations.AddIndex(
            model_name='draftauthorization',
            index=models.Index(condition=models.Q(('end', None), ('needs_prenote', True)), fields=['id'], name='awaiting_prenote'),
        ),
        migrations.AddConstraint(
            model_name='draftauthorization',
            constraint=models.UniqueConstraint(condition=models.Q(('end', None)), fields=('account',), name='one_bank_account'),
        ),
        migrations.AddConstraint(
            model_name='draftedperiod',
            constraint=models.UniqueConstraint(fields=('service', 'start', 'opening'), name='drafted_once'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='draftedperiod',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='1fb8d1d079cb8189ec6251072d7d9e7a369354d6', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_0450b', table='billing_draftedperiod', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='draftdownload',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='60b69cfc84318fadba21d72fc3f14a5f5853ca08', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_a8f17', table='billing_draftdownload', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='drawer',
            constraint=models.UniqueConstraint(condition=models.Q(('closed_on', None)), fields=('cashier',), name='one_open_drawer'),
        ),
        migrations.AddConstraint(
            model_name='drawer',
            constraint=models.CheckConstraint(condition=models.Q(('opening_float__gte', 0)), name='float_not_negative'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='drawer',
            trigger=pgtrigger.compiler.Trigger(name='stays_closed', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD."closed_on" IS NOT NULL)', func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='f99fb74e9bb2e674d047d968c775c10d9215d594', operation='UPDATE OR DELETE', pgid='pgtrigger_stays_closed_5f857', table='billing_drawer', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='drawercount',
            constraint=models.UniqueConstraint(fields=('drawer', 'tender'), name='tender_counted_once'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='drawercount',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='dc09223d4d7da3237a3bbef82194857a325f8658', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_d8795', table='billing_drawercount', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='accountimpact',
            constraint=models.UniqueConstraint(fields=('preview', 'account'), name='account_previewed_once'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='installment',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='6ecff86c789a228743c4e137c615eb26a0447490', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_79d41', table='billing_installment', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='jobconnection',
            constraint=models.UniqueConstraint(fields=('job', 'service'), name='connected_once'),
        ),
        migrations.AddConstraint(
            model_name='jobconnection',
            constraint=models.UniqueConstraint(condition=models.Q(('later', True)), fields=('service',), name='service_earns_one_refund'),
        ),
        migrations.AddConstraint(
            model_name='monthend',
            constraint=models.CheckConstraint(condition=models.Q(('month__day', 1)), name='month_starts_on_the_first'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='monthend',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='b8b7d9392d71a4c9f0e5fda55a7149be8f487153', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_8c28a', table='billing_monthend', when='BEFORE')),
        ),
        migrations.AddIndex(
            model_name='keptrow',
            index=models.Index(fields=['month_end', 'topic'], name='kept_rows_of_topic'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='keptrow',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='f00d4a0c4c735dfaf867ea15e8af95a9942f2dee', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_8c3b5', table='billing_keptrow', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='keptrow',
            trigger=pgtrigger.compiler.Trigger(name='written_with_the_close', sql=pgtrigger.compiler.UpsertTriggerSql(func="IF EXISTS (SELECT FROM added WHERE month_end_id IN (SELECT month FROM billing_monthend)) THEN RAISE EXCEPTION 'That month is closed.'; END IF; RETURN NULL;", hash='d0461d2f4dd9f5f755c58d977afb1ad5149d0cee', level='STATEMENT', operation='INSERT', pgid='pgtrigger_written_with_the_close_675e7', referencing='REFERENCING NEW TABLE AS added ', table='billing_keptrow', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='closingbalance',
            constraint=models.UniqueConstraint(fields=('month_end', 'number'), name='one_closing_balance'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='closingbalance',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='743d42421038c4d6b4ce2c7b5e4aacbcc59203a3', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_7e6b4', table='billing_closingbalance', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='closingbalance',
            trigger=pgtrigger.compiler.Trigger(name='written_with_the_close', sql=pgtrigger.compiler.UpsertTriggerSql(func="IF EXISTS (SELECT FROM added WHERE month_end_id IN (SELECT month FROM billing_monthend)) THEN RAISE EXCEPTION 'That month is closed.'; END IF; RETURN NULL;", hash='de180c64ad1adb9394591254f8d34bf1ed3af95f', level='STATEMENT', operation='INSERT', pgid='pgtrigger_written_with_the_close_87a1b', referencing='REFERENCING NEW TABLE AS added ', table='billing_closingbalance', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='nonstandardmeter',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_nonstandardmeterevent" ("end", "id", "meter_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start") VALUES (OLD."end", OLD."id", OLD."meter_id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."service_id", OLD."start"); RETURN NULL;', hash='fbc435951bb81897eedebcf995e0d91a4d0d6778', operation='UPDATE', pgid='pgtrigger_before_edit_update_81c25', table='billing_nonstandardmeter', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='nonstandardmeter',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_nonstandardmeterevent" ("end", "id", "meter_id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start") VALUES (OLD."end", OLD."id", OLD."meter_id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."service_id", OLD."start"); RETURN NULL;', hash='b35c3d38f297f6fec5c417270acfcc8101dd39f3', operation='DELETE', pgid='pgtrigger_deleted_delete_a16c9', table='billing_nonstandardmeter', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='deposit',
            constraint=models.CheckConstraint(condition=models.Q(('amount__gt', 0)), name='deposit_positive'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='correction',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='380eb4b76417710dcc630d43ff3b4046fb9339fd', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_40d2f', table='billing_correction', when='BEFORE')),
        ),
        migrations.AddIndex(
            model_name='bankdraft',
            index=models.Index(fields=['trace'], name='drafts_by_trace'),
        ),
        migrations.AddIndex(
            model_name='bankdraft',
            index=models.Index(condition=models.Q(('state', 'scheduled')), fields=['account', 'due_date'], name='drafts_to_file'),
        ),
        migrations.AddIndex(
            model_name='bankdraft',
            index=models.Index(condition=models.Q(('state', 'filed')), fields=['account', 'due_date'], name='drafts_to_post'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='bankdraft',
            trigger=pgtrigger.compiler.Trigger(name='filed_once', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.file_id IS NOT NULL AND (NEW.file_id, NEW.amount, NEW.trace) IS DISTINCT FROM (OLD.file_id, OLD.amount, OLD.trace))', func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;", hash='949c1f96cc882524ef44bfe88e351074fc0e843e', operation='UPDATE', pgid='pgtrigger_filed_once_6846d', table='billing_bankdraft', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='phoneattempt',
            constraint=models.UniqueConstraint(fields=('account', 'date', 'time'), name='one_call_at_a_time'),
        ),
        migrations.AddConstraint(
            model_name='polecontract',
            constraint=models.CheckConstraint(condition=models.Q(('end', None), ('end__gte', models.F('start')), _connector='OR'), name='pole_contract_ends_afterwards'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='polecontract',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_polecontractevent" ("account_id", "due_days", "end", "filed", "id", "late_percent", "next_year", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "signed", "start", "utility_rent") VALUES (OLD."account_id", OLD."due_days", OLD."end", OLD."filed", OLD."id", OLD."late_percent", OLD."next_year", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."reference", OLD."signed", OLD."start", OLD."utility_rent"); RETURN NULL;', hash='68188ec1c68a8bca96347fe0b265beb84337a7e3', operation='UPDATE', pgid='pgtrigger_before_edit_update_bc10d', table='billing_polecontract', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='polecontract',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_polecontractevent" ("account_id", "due_days", "end", "filed", "id", "late_percent", "next_year", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reference", "signed", "start", "utility_rent") VALUES (OLD."account_id", OLD."due_days", OLD."end", OLD."filed", OLD."id", OLD."late_percent", OLD."next_year", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."reference", OLD."signed", OLD."start", OLD."utility_rent"); RETURN NULL;', hash='26fde67163934314b1314f452b9eb31427660928', operation='DELETE', pgid='pgtrigger_deleted_delete_a30ac', table='billing_polecontract', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='polecount',
            constraint=models.UniqueConstraint(fields=('contract', 'date'), name='one_pole_count_a_day'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='polecount',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_polecountevent" ("by_id", "contract_id", "date", "id", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "poles") VALUES (OLD."by_id", OLD."contract_id", OLD."date", OLD."id", OLD."note", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."poles"); RETURN NULL;', hash='e95ef7a77d7ca2e9c2a3f0b914b79d52638cd9d4', operation='UPDATE', pgid='pgtrigger_before_edit_update_ed9bd', table='billing_polecount', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='polecount',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_polecountevent" ("by_id", "contract_id", "date", "id", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "poles") VALUES (OLD."by_id", OLD."contract_id", OLD."date", OLD."id", OLD."note", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."poles"); RETURN NULL;', hash='be6047600944bf648970a48bc33a4e6a9712f737', operation='DELETE', pgid='pgtrigger_deleted_delete_3f9b5', table='billing_polecount', when='AFTER')),
        ),
        migrations.AddIndex(
            model_name='posting',
            index=models.Index(fields=['account', 'id'], name='postings_of_account'),
        ),
        migrations.AddIndex(
            model_name='posting',
            index=models.Index(condition=models.Q(('debit', '242.3'), ('credit', '242.3'), _connector='OR'), fields=['account'], name='net_metering_rows'),
        ),
        migrations.AddConstraint(
            model_name='posting',
            constraint=models.CheckConstraint(condition=models.Q(('amount__gt', 0)), name='posting_positive'),
        ),
        migrations.AddConstraint(
            model_name='posting',
            constraint=models.CheckConstraint(condition=models.Q(('debit', models.F('credit')), _negated=True), name='posting_has_two_sides'),
        ),
        migrations.AddConstraint(
            model_name='posting',
            constraint=models.UniqueConstraint(condition=models.Q(('reverses__isnull', False)), fields=('reverses',), name='reversed_once'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='posting',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='64a5499cb7e7a4bfba8b4761b84daaf316f42c77', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_343ab', table='billing_posting', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='posting',
            trigger=pgtrigger.compiler.Trigger(name='not_into_a_closed_month', sql=pgtrigger.compiler.UpsertTriggerSql(func="IF EXISTS (SELECT FROM added WHERE id <= (SELECT (last_ids ->> 'billing_posting')::bigint FROM billing_monthend ORDER BY month DESC LIMIT 1)) THEN RAISE EXCEPTION 'That ledger row would fall in a closed month.'; END IF; RETURN NULL;", hash='c55d9a92bfe3a7070e65bac0219dabb62c5ca1de', level='STATEMENT', operation='INSERT', pgid='pgtrigger_not_into_a_closed_month_7bd85', referencing='REFERENCING NEW TABLE AS added ', table='billing_posting', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='poleinvoice',
            constraint=models.UniqueConstraint(condition=models.Q(('cancelled', None)), fields=('contract', 'start'), name='pole_year_once'),
        ),
        migrations.AddIndex(
            model_name='payment',
            index=models.Index(condition=models.Q(('status', 'suspense')), fields=['date'], name='payments_in_suspense'),
        ),
        migrations.AddIndex(
            model_name='payment',
            index=models.Index(fields=['date'], name='payments_by_date'),
        ),
        migrations.AddIndex(
            model_name='payment',
            index=models.Index(fields=['amount'], name='payments_by_amount'),
        ),
        migrations.AddIndex(
            model_name='payment',
            index=models.Index(django.db.models.functions.text.Upper('reference'), name='payments_by_reference'),
        ),
        migrations.AddConstraint(
            model_name='payment',
            constraint=models.CheckConstraint(condition=models.Q(('amount__gt', 0)), name='payment_positive'),
        ),
        migrations.AddConstraint(
            model_name='payment',
            constraint=models.UniqueConstraint(condition=models.Q(('key', ''), _negated=True), fields=('key',), name='received_once'),
        ),
        migrations.AddConstraint(
            model_name='payment',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('account', None), ('posting', None), models.Q(('status', 'posted'), _negated=True)), models.Q(('account__isnull', False), ('posting__isnull', False), models.Q(('status__in', ('suspense', 'refunded')), _negated=True)), _connector='OR'), name='placed_payment_is_posted'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='payment',
            trigger=pgtrigger.compiler.Trigger(name='never_deleted', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;", hash='30bf546a364f9675e0c57abe78af72c0d73f5368', operation='DELETE', pgid='pgtrigger_never_deleted_3cd1e', table='billing_payment', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='payment',
            trigger=pgtrigger.compiler.Trigger(name='as_received', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD."date" IS DISTINCT FROM (NEW."date") OR OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."tender" IS DISTINCT FROM (NEW."tender") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."key" IS DISTINCT FROM (NEW."key") OR OLD."drawer_id" IS DISTINCT FROM (NEW."drawer_id"))', func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;", hash='91936e02fe563ddd7c1f65fb69302c255fe64f60', operation='UPDATE', pgid='pgtrigger_as_received_6386a', table='billing_payment', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='latecharge',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('amount__gt', 0), ('posting__isnull', False), ('status', 'charged')), models.Q(('amount', 0), ('posting', None), models.Q(('status', 'charged'), _negated=True)), _connector='OR'), name='late_charge_is_posted'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='deposittransaction',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='b7fce9835fbf8fab6f548a0bf13179be6016be68', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_013ca', table='billing_deposittransaction', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='advanceentry',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='2589cb11d0b0953e3989ad24908318552d774fc6', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_0ee89', table='billing_advanceentry', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='powercost',
            constraint=models.CheckConstraint(condition=models.Q(('cost__gte', 0), ('kwh__gt', 0), ('month__day', 1)), name='power_cost_of_a_month'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='powercost',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_powercostevent" ("by_id", "cost", "forecast", "id", "kwh", "month", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."by_id", OLD."cost", OLD."forecast", OLD."id", OLD."kwh", OLD."month", OLD."note", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id"); RETURN NULL;', hash='6ec29df7afe76a7e5d9d23f59e9d04c5888187e1', operation='UPDATE', pgid='pgtrigger_before_edit_update_dc6b2', table='billing_powercost', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='powercost',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_powercostevent" ("by_id", "cost", "forecast", "id", "kwh", "month", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."by_id", OLD."cost", OLD."forecast", OLD."id", OLD."kwh", OLD."month", OLD."note", _pgh_attach_context(), NOW(), \'deleted\', OLD."id"); RETURN NULL;', hash='025bfbaf513037ed171b73e58c2372df218cc626', operation='DELETE', pgid='pgtrigger_deleted_delete_c3f8a', table='billing_powercost', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='preferredduedate',
            constraint=models.UniqueConstraint(condition=models.Q(('ended_on', None)), fields=('account',), name='one_preferred_due_date'),
        ),
        migrations.AddIndex(
            model_name='notice',
            index=models.Index(condition=models.Q(('by_email', 'waiting')), fields=['try_at'], name='notices_to_email'),
        ),
        migrations.AddIndex(
            model_name='notice',
            index=models.Index(condition=models.Q(('on_paper', 'waiting')), fields=['id'], name='notices_to_print'),
        ),
        migrations.AddIndex(
            model_name='notice',
            index=models.Index(condition=models.Q(('by_email', 'failed')), fields=['date'], name='notices_failed'),
        ),
        migrations.AddIndex(
            model_name='notice',
            index=models.Index(condition=models.Q(('template_fault', ''), _negated=True), fields=['date'], name='notices_with_faults'),
        ),
        migrations.AddIndex(
            model_name='notice',
            index=models.Index(condition=models.Q(('copy_of__isnull', False)), fields=['copy_of'], name='notice_copies'),
        ),
        migrations.AddConstraint(
            model_name='notice',
            constraint=models.UniqueConstraint(fields=('kind', 'key'), name='notice_queued_once'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='notice',
            trigger=pgtrigger.compiler.Trigger(name='never_deleted', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;", hash='a59662868a9121fa95f64c620f892b6bbd0e32ac', operation='DELETE', pgid='pgtrigger_never_deleted_c1d1b', table='billing_notice', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='notice',
            trigger=pgtrigger.compiler.Trigger(name='text_is_kept', sql=pgtrigger.compiler.UpsertTriggerSql(condition="WHEN (OLD.body <> '' AND (OLD.subject, OLD.body, OLD.name, OLD.address, OLD.city, OLD.state, OLD.zip, OLD.email) <> (NEW.subject, NEW.body, NEW.name, NEW.address, NEW.city, NEW.state, NEW.zip, NEW.email))", func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;", hash='7583f4dd34d6d4100f35f666a66caf355971d0ad', operation='UPDATE', pgid='pgtrigger_text_is_kept_05378', table='billing_notice', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='printpart',
            constraint=models.UniqueConstraint(fields=('print_file', 'number'), name='one_part_of_a_number'),
        ),
        migrations.AddConstraint(
            model_name='programcost',
            constraint=models.CheckConstraint(condition=models.Q(('amount', 0), _negated=True), name='program_cost_is_something'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='programcost',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='56176bc94355fc332a097a0fd8bfdb26a6ffdce0', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_264ab', table='billing_programcost', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='pscrfiling',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='45959954b841e6265e49efe49bb2db422a0d66fa', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_97b7c', table='billing_pscrfiling', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='reconciliation',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='dcf339b62bbe8849178d17ea1ae06adb4c953b6c', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_24d8d', table='billing_reconciliation', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='salescontract',
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(expressions=[(models.Func(models.F('service'), models.F('service'), models.Value('[]'), function='int8range', output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField()), '&&'), (models.Func(models.F('start'), models.F('end'), function='daterange', output_field=django.contrib.postgres.fields.ranges.DateRangeField()), '&&')], name='one_sales_contract', violation_error_message='The service has a contract at that time.'),
        ),
        migrations.AddConstraint(
            model_name='purchase',
            constraint=models.UniqueConstraint(condition=models.Q(('cancelled', None)), fields=('contract', 'start'), name='purchased_once'),
        ),
        migrations.AddConstraint(
            model_name='purchase',
            constraint=models.CheckConstraint(condition=models.Q(('end__gt', models.F('start')), ('kwh__gte', 0)), name='purchase_is_sound'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='purchase',
            trigger=pgtrigger.compiler.Trigger(name='never_deleted', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;", hash='4e8761253a1b3a49685ba73bad84a306392ce61a', operation='DELETE', pgid='pgtrigger_never_deleted_70ab2', table='billing_purchase', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='purchase',
            trigger=pgtrigger.compiler.Trigger(name='only_cancelled', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD."basis" IS DISTINCT FROM (NEW."basis") OR OLD."by_id" IS DISTINCT FROM (NEW."by_id") OR OLD."by_check" IS DISTINCT FROM (NEW."by_check") OR OLD."capacity" IS DISTINCT FROM (NEW."capacity") OR OLD."capacity_basis" IS DISTINCT FROM (NEW."capacity_basis") OR OLD."capacity_rate" IS DISTINCT FROM (NEW."capacity_rate") OR OLD."charge" IS DISTINCT FROM (NEW."charge") OR OLD."charge_rate" IS DISTINCT FROM (NEW."charge_rate") OR OLD."contract_id" IS DISTINCT FROM (NEW."contract_id") OR OLD."date" IS DISTINCT FROM (NEW."date") OR OLD."end" IS DISTINCT FROM (NEW."end") OR OLD."energy" IS DISTINCT FROM (NEW."energy") OR OLD."energy_rate" IS DISTINCT FROM (NEW."energy_rate") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kw" IS DISTINCT FROM (NEW."kw") OR OLD."kwh" IS DISTINCT FROM (NEW."kwh") OR OLD."month" IS DISTINCT FROM (NEW."month") OR OLD."source" IS DISTINCT FROM (NEW."source") OR OLD."start" IS DISTINCT FROM (NEW."start"))', func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;", hash='49825d6ae708fe5abed08e3a5ae5ed2977e8e227', operation='UPDATE', pgid='pgtrigger_only_cancelled_734b0', table='billing_purchase', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='salesmeter',
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(expressions=[(models.Func(models.F('meter'), models.F('meter'), models.Value('[]'), function='int8range', output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField()), '&&'), (models.Func(models.F('start'), models.F('end'), function='daterange', output_field=django.contrib.postgres.fields.ranges.DateRangeField()), '&&')], name='sales_meter_in_one_place', violation_error_message='The meter is on another contract.'),
        ),
        migrations.AddIndex(
            model_name='section',
            index=models.Index(fields=['service', 'end', 'id'], name='sections_of_service'),
        ),
        migrations.AddIndex(
            model_name='section',
            index=models.Index(condition=models.Q(('cancelled', True)), fields=['service'], name='cancelled_sections'),
        ),
        migrations.AddIndex(
            model_name='section',
            index=models.Index(condition=models.Q(('estimated', True)), fields=['service'], name='estimated_sections'),
        ),
        migrations.AddConstraint(
            model_name='section',
            constraint=models.UniqueConstraint(condition=models.Q(('cancelled', False), ('end__gt', models.F('start'))), fields=('service', 'start'), name='billed_once'),
        ),
        migrations.AddConstraint(
            model_name='section',
            constraint=models.UniqueConstraint(condition=models.Q(('cancelled', False), ('end', models.F('start'))), fields=('service', 'start'), name='opened_once'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='section',
            trigger=pgtrigger.compiler.Trigger(name='never_deleted', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;", hash='d34fec8b22f41bf95a10b562368f1693ed546043', operation='DELETE', pgid='pgtrigger_never_deleted_adb0b', table='billing_section', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='section',
            trigger=pgtrigger.compiler.Trigger(name='only_cancelled', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD."advance_months" IS DISTINCT FROM (NEW."advance_months") OR OLD."bill_id" IS DISTINCT FROM (NEW."bill_id") OR OLD."contract_kw" IS DISTINCT FROM (NEW."contract_kw") OR OLD."credit_brought" IS DISTINCT FROM (NEW."credit_brought") OR OLD."credit_carried" IS DISTINCT FROM (NEW."credit_carried") OR OLD."end" IS DISTINCT FROM (NEW."end") OR OLD."estimated" IS DISTINCT FROM (NEW."estimated") OR OLD."id" IS DISTINCT FROM (NEW."id") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."kw" IS DISTINCT FROM (NEW."kw") OR OLD."kwh" IS DISTINCT FROM (NEW."kwh") OR OLD."kwh_received" IS DISTINCT FROM (NEW."kwh_received") OR OLD."lines" IS DISTINCT FROM (NEW."lines") OR OLD."on_peak_kw" IS DISTINCT FROM (NEW."on_peak_kw") OR OLD."period_kwh" IS DISTINCT FROM (NEW."period_kwh") OR OLD."period_kwh_received" IS DISTINCT FROM (NEW."period_kwh_received") OR OLD."period_names" IS DISTINCT FROM (NEW."period_names") OR OLD."power_factor" IS DISTINCT FROM (NEW."power_factor") OR OLD."priced_on" IS DISTINCT FROM (NEW."priced_on") OR OLD."schedule" IS DISTINCT FROM (NEW."schedule") OR OLD."schedule_name" IS DISTINCT FROM (NEW."schedule_name") OR OLD."service_id" IS DISTINCT FROM (NEW."service_id") OR OLD."start" IS DISTINCT FROM (NEW."start") OR OLD."tax" IS DISTINCT FROM (NEW."tax") OR OLD."title" IS DISTINCT FROM (NEW."title") OR OLD."total" IS DISTINCT FROM (NEW."total") OR OLD."usage_end" IS DISTINCT FROM (NEW."usage_end") OR OLD."usage_start" IS DISTINCT FROM (NEW."usage_start"))', func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;", hash='abbf9a8c2f7221dacbce38595bef69fd969a07de', operation='UPDATE', pgid='pgtrigger_only_cancelled_6bd00', table='billing_section', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='section',
            trigger=pgtrigger.compiler.Trigger(name='stays_cancelled', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD."cancelled")', func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;", hash='39580f375e62dd260ffdd5221be6b03558426718', operation='UPDATE', pgid='pgtrigger_stays_cancelled_9db6e', table='billing_section', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='meteruse',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='8057f0f1da56335e30ad76649490d113f3176415', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_3432d', table='billing_meteruse', when='BEFORE')),
        ),
        migrations.AddIndex(
            model_name='serviceorder',
            index=models.Index(condition=models.Q(('status__in', ('awaiting_release', 'open'))), fields=['wanted'], name='pending_orders'),
        ),
        migrations.AddConstraint(
            model_name='serviceorder',
            constraint=models.UniqueConstraint(condition=models.Q(('status__in', ('awaiting_release', 'open'))), fields=('service', 'kind'), name='one_pending_order_of_a_kind'),
        ),
        migrations.AddConstraint(
            model_name='serviceorder',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('closed', None), ('status__in', ('awaiting_release', 'open'))), models.Q(models.Q(('status__in', ('awaiting_release', 'open')), _negated=True), models.Q(('closed', None), _negated=True)), _connector='OR'), name='closed_order_has_a_date'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='serviceorder',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_serviceorderevent" ("account_id", "closed", "closed_by_id", "closed_time", "details", "follows_id", "ground", "id", "instructions", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises_id", "released", "released_by_id", "result", "service_id", "status", "taken", "taken_at", "taken_by_id", "time", "wanted") VALUES (OLD."account_id", OLD."closed", OLD."closed_by_id", OLD."closed_time", OLD."details", OLD."follows_id", OLD."ground", OLD."id", OLD."instructions", OLD."kind", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."premises_id", OLD."released", OLD."released_by_id", OLD."result", OLD."service_id", OLD."status", OLD."taken", OLD."taken_at", OLD."taken_by_id", OLD."time", OLD."wanted"); RETURN NULL;', hash='141d4db0e5ce3bd35a78e70f04a72f754d422247', operation='UPDATE', pgid='pgtrigger_before_edit_update_fc6d7', table='billing_serviceorder', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='serviceorder',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_serviceorderevent" ("account_id", "closed", "closed_by_id", "closed_time", "details", "follows_id", "ground", "id", "instructions", "kind", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises_id", "released", "released_by_id", "result", "service_id", "status", "taken", "taken_at", "taken_by_id", "time", "wanted") VALUES (OLD."account_id", OLD."closed", OLD."closed_by_id", OLD."closed_time", OLD."details", OLD."follows_id", OLD."ground", OLD."id", OLD."instructions", OLD."kind", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."premises_id", OLD."released", OLD."released_by_id", OLD."result", OLD."service_id", OLD."status", OLD."taken", OLD."taken_at", OLD."taken_by_id", OLD."time", OLD."wanted"); RETURN NULL;', hash='8be1d44b50292cc066e42216301c921dc743d86e', operation='DELETE', pgid='pgtrigger_deleted_delete_96df0', table='billing_serviceorder', when='AFTER')),
        ),
        migrations.AddIndex(
            model_name='share',
            index=models.Index(condition=models.Q(('posted', None)), fields=['account'], name='pscr_shares_to_post'),
        ),
        migrations.AddConstraint(
            model_name='share',
            constraint=models.UniqueConstraint(fields=('reconciliation', 'account'), name='one_pscr_share_a_year'),
        ),
        migrations.AddConstraint(
            model_name='shutoffnotice',
            constraint=models.UniqueConstraint(condition=models.Q(('ended', None)), fields=('account', 'ground'), name='one_open_notice'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='specialcharge',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='9c75d1123a927b350689e9c670311ee5998ecf5a', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_15828', table='billing_specialcharge', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='netmeteringapplication',
            constraint=models.UniqueConstraint(condition=models.Q(('status__in', ('received', 'approved'))), fields=('service',), name='one_open_application'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='netmeteringapplication',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_netmeteringapplicationevent" ("approved", "closed", "conditions", "due", "id", "inspected", "inspector", "kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "received", "rider_id", "service_id", "sizing", "sizing_basis", "start", "status") VALUES (OLD."approved", OLD."closed", OLD."conditions", OLD."due", OLD."id", OLD."inspected", OLD."inspector", OLD."kw", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."reason", OLD."received", OLD."rider_id", OLD."service_id", OLD."sizing", OLD."sizing_basis", OLD."start", OLD."status"); RETURN NULL;', hash='1578abecf0f63ef5b96d8a959d97bae10fb2bffe', operation='UPDATE', pgid='pgtrigger_before_edit_update_edfdd', table='billing_netmeteringapplication', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='netmeteringapplication',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_netmeteringapplicationevent" ("approved", "closed", "conditions", "due", "id", "inspected", "inspector", "kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "reason", "received", "rider_id", "service_id", "sizing", "sizing_basis", "start", "status") VALUES (OLD."approved", OLD."closed", OLD."conditions", OLD."due", OLD."id", OLD."inspected", OLD."inspector", OLD."kw", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."reason", OLD."received", OLD."rider_id", OLD."service_id", OLD."sizing", OLD."sizing_basis", OLD."start", OLD."status"); RETURN NULL;', hash='3dd66f0256d7fde6b446419a2aa5a2e4ad1041d0', operation='DELETE', pgid='pgtrigger_deleted_delete_5f042', table='billing_netmeteringapplication', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='lampreplacement',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='e1a6da58be196fd7a83538cfe64d609ce1b53d6b', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_518c9', table='billing_lampreplacement', when='BEFORE')),
        ),
        migrations.AddConstraint(
            model_name='stepresult',
            constraint=models.UniqueConstraint(fields=('night', 'name'), name='step_once_a_night'),
        ),
        migrations.AddConstraint(
            model_name='systempeak',
            constraint=models.CheckConstraint(condition=models.Q(('kw__gt', 0)), name='system_peak_positive'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='systempeak',
            trigger=pgtrigger.compiler.Trigger(name='insert_insert', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_systempeakevent" ("by_id", "id", "kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "source", "year") VALUES (NEW."by_id", NEW."id", NEW."kw", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."source", NEW."year"); RETURN NULL;', hash='5d20c982697cf4a2b9691b302d46490f8ac61b61', operation='INSERT', pgid='pgtrigger_insert_insert_5bcd0', table='billing_systempeak', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='systempeak',
            trigger=pgtrigger.compiler.Trigger(name='update_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_systempeakevent" ("by_id", "id", "kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "source", "year") VALUES (NEW."by_id", NEW."id", NEW."kw", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."source", NEW."year"); RETURN NULL;', hash='b64cb33ba451fe0cac9dc210f2b9a9972c49b26b', operation='UPDATE', pgid='pgtrigger_update_update_83c88', table='billing_systempeak', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='writeoffproposal',
            constraint=models.UniqueConstraint(condition=models.Q(('decided', None)), fields=('account',), name='one_open_proposal'),
        ),
        migrations.AddConstraint(
            model_name='yearendchoice',
            constraint=models.UniqueConstraint(fields=('plan', 'year'), name='one_choice_a_budget_year'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='yearendchoice',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='b7a6637ac082d39bce321094a8d2acccf4bbfdfa', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_d443f', table='billing_yearendchoice', when='BEFORE')),
        ),
    ]
