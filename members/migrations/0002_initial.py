import django.contrib.postgres.constraints
import django.contrib.postgres.fields.ranges
import django.contrib.postgres.indexes
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('members', '0001_initial'),
        ('pghistory', '0007_auto_20250421_0444'),
        ('tariffs', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name='light',
            name='type',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.lighttype'),
        ),
        migrations.AddField(
            model_name='lightevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='lightevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.light'),
        ),
        migrations.AddField(
            model_name='lightevent',
            name='type',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='tariffs.lighttype'),
        ),
        migrations.AddField(
            model_name='accountevent',
            name='member',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.member'),
        ),
        migrations.AddField(
            model_name='account',
            name='member',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='accounts', to='members.member'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='member',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_memberevent" ("email", "id", "joined", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (OLD."email", OLD."id", OLD."joined", OLD."name", OLD."number", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."phone"); RETURN NULL;', hash='47096f909a05d2eb38680e2438c061974c0c1f1f', operation='UPDATE', pgid='pgtrigger_before_edit_update_52782', table='members_member', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='member',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_memberevent" ("email", "id", "joined", "name", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone") VALUES (OLD."email", OLD."id", OLD."joined", OLD."name", OLD."number", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."phone"); RETURN NULL;', hash='0fbe36a7cf14d14f436efb80f53f4e4cf67e4949', operation='DELETE', pgid='pgtrigger_deleted_delete_1c47b', table='members_member', when='AFTER')),
        ),
        migrations.AddField(
            model_name='memberevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='memberevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.member'),
        ),
        migrations.AddField(
            model_name='intervaldayevent',
            name='meter',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.meter'),
        ),
        migrations.AddField(
            model_name='intervalday',
            name='meter',
            field=models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='interval_days', to='members.meter'),
        ),
        migrations.AddField(
            model_name='installationevent',
            name='meter',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.meter'),
        ),
        migrations.AddField(
            model_name='installation',
            name='meter',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='installations', to='members.meter'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='meter',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_meterevent" ("dials", "id", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."dials", OLD."id", OLD."number", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id"); RETURN NULL;', hash='2727e865e2a4da7e9d9b2ba34b5978fbdf363029', operation='UPDATE', pgid='pgtrigger_before_edit_update_7a9a0', table='members_meter', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='meter',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_meterevent" ("dials", "id", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (OLD."dials", OLD."id", OLD."number", _pgh_attach_context(), NOW(), \'deleted\', OLD."id"); RETURN NULL;', hash='e8d7b67c2e1cce527e6cfa327a0579b4db9063f2', operation='DELETE', pgid='pgtrigger_deleted_delete_7fd9c', table='members_meter', when='AFTER')),
        ),
        migrations.AddField(
            model_name='meterevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='meterevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.meter'),
        ),
        migrations.AddField(
            model_name='note',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='notes', to='members.account'),
        ),
        migrations.AddField(
            model_name='note',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='outage',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='outage',
            name='circuit',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='outages', to='members.circuit'),
        ),
        migrations.AddField(
            model_name='outageevent',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='outageevent',
            name='circuit',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.circuit'),
        ),
        migrations.AddField(
            model_name='outageevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='outageevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.outage'),
        ),
        migrations.AddField(
            model_name='override',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='overrides', to='members.account'),
        ),
        migrations.AddField(
            model_name='override',
            name='by',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='premises',
            name='tax_district',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.taxdistrict'),
        ),
        migrations.AddField(
            model_name='essentialserviceevent',
            name='premises',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.premises'),
        ),
        migrations.AddField(
            model_name='essentialservice',
            name='premises',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='essential_service', to='members.premises'),
        ),
        migrations.AddField(
            model_name='circuitlinkevent',
            name='premises',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.premises'),
        ),
        migrations.AddField(
            model_name='circuitlink',
            name='premises',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='circuit_link', to='members.premises'),
        ),
        migrations.AddField(
            model_name='premisesevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='premisesevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.premises'),
        ),
        migrations.AddField(
            model_name='premisesevent',
            name='tax_district',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='tariffs.taxdistrict'),
        ),
        migrations.AddField(
            model_name='protection',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='protections', to='members.account'),
        ),
        migrations.AddField(
            model_name='protection',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='protection',
            name='ended_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='protectionevent',
            name='account',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='protectionevent',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='protectionevent',
            name='ended_by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='protectionevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='protectionevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.protection'),
        ),
        migrations.AddField(
            model_name='rateassignment',
            name='schedule',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.schedule'),
        ),
        migrations.AddField(
            model_name='rateassignmentevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='rateassignmentevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.rateassignment'),
        ),
        migrations.AddField(
            model_name='rateassignmentevent',
            name='schedule',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='tariffs.schedule'),
        ),
        migrations.AddField(
            model_name='read',
            name='meter',
            field=models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='reads', to='members.meter'),
        ),
        migrations.AddField(
            model_name='readdate',
            name='cycle',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='moved_dates', to='members.cycle'),
        ),
        migrations.AddField(
            model_name='readdateevent',
            name='cycle',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.cycle'),
        ),
        migrations.AddField(
            model_name='readdateevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='readdateevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.readdate'),
        ),
        migrations.AddField(
            model_name='readevent',
            name='meter',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.meter'),
        ),
        migrations.AddField(
            model_name='readevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='readevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.read'),
        ),
        migrations.AddField(
            model_name='readexception',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='readexception',
            name='meter',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='read_exceptions', to='members.meter'),
        ),
        migrations.AddField(
            model_name='riderenrollment',
            name='rider',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.rider'),
        ),
        migrations.AddField(
            model_name='riderenrollmentevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='riderenrollmentevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.riderenrollment'),
        ),
        migrations.AddField(
            model_name='riderenrollmentevent',
            name='rider',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='tariffs.rider'),
        ),
        migrations.AddField(
            model_name='service',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='services', to='members.account'),
        ),
        migrations.AddField(
            model_name='service',
            name='base_schedule',
            field=models.ForeignKey(blank=True, help_text='For a second meter whose main meter is on another account.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tariffs.schedule'),
        ),
        migrations.AddField(
            model_name='service',
            name='cycle',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='services', to='members.cycle'),
        ),
        migrations.AddField(
            model_name='service',
            name='premises',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='services', to='members.premises'),
        ),
        migrations.AddField(
            model_name='riderenrollmentevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='riderenrollment',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='riders', to='members.service'),
        ),
        migrations.AddField(
            model_name='readexception',
            name='service',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='read_exceptions', to='members.service'),
        ),
        migrations.AddField(
            model_name='rateassignmentevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='rateassignment',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='rates', to='members.service'),
        ),
        migrations.AddField(
            model_name='lightevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='light',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='lights', to='members.service'),
        ),
        migrations.AddField(
            model_name='installationevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='installation',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='installations', to='members.service'),
        ),
        migrations.AddField(
            model_name='generatorevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='generator',
            name='service',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='generator', to='members.service'),
        ),
        migrations.AddField(
            model_name='election',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='elections', to='members.service'),
        ),
        migrations.AddField(
            model_name='disconnectionevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='disconnection',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='disconnections', to='members.service'),
        ),
        migrations.AddField(
            model_name='serviceevent',
            name='account',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='serviceevent',
            name='base_schedule',
            field=models.ForeignKey(blank=True, db_constraint=False, help_text='For a second meter whose main meter is on another account.', null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='tariffs.schedule'),
        ),
        migrations.AddField(
            model_name='serviceevent',
            name='cycle',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.cycle'),
        ),
        migrations.AddField(
            model_name='serviceevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='serviceevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.service'),
        ),
        migrations.AddField(
            model_name='serviceevent',
            name='premises',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.premises'),
        ),
        migrations.AddField(
            model_name='servicefigure',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='figures', to='members.service'),
        ),
        migrations.AddField(
            model_name='servicefigureevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='servicefigureevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.servicefigure'),
        ),
        migrations.AddField(
            model_name='servicefigureevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddConstraint(
            model_name='shortage',
            constraint=models.CheckConstraint(condition=models.Q(('end', None), ('end__gte', models.F('start')), _connector='OR'), name='shortage_ends_afterwards'),
        ),
        migrations.AddField(
            model_name='outageevent',
            name='shortage',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.shortage'),
        ),
        migrations.AddField(
            model_name='outage',
            name='shortage',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='outages', to='members.shortage'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='shortage',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_shortageevent" ("advised", "end", "id", "limits_lifted", "nature", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "start") VALUES (OLD."advised", OLD."end", OLD."id", OLD."limits_lifted", OLD."nature", OLD."note", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."start"); RETURN NULL;', hash='b91b7b8596c4d163c37fd92952ce39f237a97c2c', operation='UPDATE', pgid='pgtrigger_before_edit_update_af956', table='members_shortage', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='shortage',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_shortageevent" ("advised", "end", "id", "limits_lifted", "nature", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "start") VALUES (OLD."advised", OLD."end", OLD."id", OLD."limits_lifted", OLD."nature", OLD."note", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."start"); RETURN NULL;', hash='201fd3540d7f82adb1c67c871232a713d223c23e', operation='DELETE', pgid='pgtrigger_deleted_delete_18f3d', table='members_shortage', when='AFTER')),
        ),
        migrations.AddField(
            model_name='shortageevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='shortageevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.shortage'),
        ),
        migrations.AddConstraint(
            model_name='signinrules',
            constraint=models.CheckConstraint(condition=models.Q(('id', 1)), name='one_set_of_sign_in_rules'),
        ),
        migrations.AddField(
            model_name='supplystatus',
            name='service',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='supply_statuses', to='members.service'),
        ),
        migrations.AddField(
            model_name='supplystatusevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='supplystatusevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.supplystatus'),
        ),
        migrations.AddField(
            model_name='supplystatusevent',
            name='service',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.service'),
        ),
        migrations.AddField(
            model_name='usageperiod',
            name='service',
            field=models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='usage', to='members.service'),
        ),
        migrations.AddField(
            model_name='usereview',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='usereview',
            name='service',
            field=models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='use_reviews', to='members.service'),
        ),
        migrations.AddIndex(
            model_name='accountkeywords',
            index=django.contrib.postgres.indexes.GinIndex(fields=['words'], name='account_keywords'),
        ),
        migrations.AddField(
            model_name='importedaccount',
            name='batch',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='members.importbatch'),
        ),
        migrations.AddIndex(
            model_name='controlperiod',
            index=models.Index(fields=['start'], name='control_periods_by_start'),
        ),
        migrations.AddConstraint(
            model_name='controlperiod',
            constraint=models.CheckConstraint(condition=models.Q(('end__gt', models.F('start'))), name='control_ends_after_start'),
        ),
        migrations.AddConstraint(
            model_name='controlperiod',
            constraint=models.CheckConstraint(condition=models.Q(('minutes_off__range', (1, 60))), name='control_minutes_in_hour'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='controlperiod',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_controlperiodevent" ("by_id", "cause", "end", "id", "minutes_off", "note", "over", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "program", "start", "struck_because") VALUES (OLD."by_id", OLD."cause", OLD."end", OLD."id", OLD."minutes_off", OLD."note", OLD."over", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."program", OLD."start", OLD."struck_because"); RETURN NULL;', hash='7f0060e31ddbfabef7b44eaa570bfb9227496a5e', operation='UPDATE', pgid='pgtrigger_before_edit_update_288a7', table='members_controlperiod', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='controlperiod',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_controlperiodevent" ("by_id", "cause", "end", "id", "minutes_off", "note", "over", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "program", "start", "struck_because") VALUES (OLD."by_id", OLD."cause", OLD."end", OLD."id", OLD."minutes_off", OLD."note", OLD."over", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."program", OLD."start", OLD."struck_because"); RETURN NULL;', hash='cfcfc4ad30aebf4bce0f7a5c2e1178661e9f7a32', operation='DELETE', pgid='pgtrigger_deleted_delete_56b37', table='members_controlperiod', when='AFTER')),
        ),
        migrations.AddIndex(
            model_name='account',
            index=models.Index(condition=models.Q(('delivery', 'email')), fields=['id'], name='accounts_by_email'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='account',
            trigger=pgtrigger.compiler.Trigger(name='never_deleted', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;", hash='f3beedcac6171c26ce8c1772a3d36ebace8ccc65', operation='DELETE', pgid='pgtrigger_never_deleted_77f3e', table='members_account', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='account',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_accountevent" ("address", "city", "delivery", "id", "member_id", "number", "opened", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "state", "zip") VALUES (OLD."address", OLD."city", OLD."delivery", OLD."id", OLD."member_id", OLD."number", OLD."opened", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."state", OLD."zip"); RETURN NULL;', hash='4d523f6467ffcd9968d0973da41954bfc960e420', operation='UPDATE', pgid='pgtrigger_before_edit_update_e6046', table='members_account', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='account',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_accountevent" ("address", "city", "delivery", "id", "member_id", "number", "opened", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "state", "zip") VALUES (OLD."address", OLD."city", OLD."delivery", OLD."id", OLD."member_id", OLD."number", OLD."opened", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."state", OLD."zip"); RETURN NULL;', hash='0049c11503f605bcfffc98b49d458625a492230c', operation='DELETE', pgid='pgtrigger_deleted_delete_3dafa', table='members_account', when='AFTER')),
        ),
        migrations.AddIndex(
            model_name='intervaldayevent',
            index=models.Index(fields=['meter', 'day'], name='earlier_interval_days'),
        ),
        migrations.AddIndex(
            model_name='intervalday',
            index=models.Index(condition=models.Q(('seconds__gt', 86400)), fields=['meter'], name='intervals_over_a_day'),
        ),
        migrations.AddConstraint(
            model_name='intervalday',
            constraint=models.UniqueConstraint(fields=('meter', 'day', 'flow', 'seconds', 'offset'), name='one_row_a_channel_day'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='intervalday',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN ((OLD.meter_id, OLD.flow, OLD.day, OLD.seconds, OLD.offset, OLD.values) IS DISTINCT FROM (NEW.meter_id, NEW.flow, NEW.day, NEW.seconds, NEW.offset, NEW.values[:cardinality(OLD.values)]))', func='INSERT INTO "members_intervaldayevent" ("day", "flow", "id", "meter_id", "offset", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "seconds", "values") VALUES (OLD."day", OLD."flow", OLD."id", OLD."meter_id", OLD."offset", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."seconds", OLD."values"); RETURN NULL;', hash='6ff5f94d7890f5d6fd2c7728b6bcecfb6d678fc4', operation='UPDATE', pgid='pgtrigger_before_edit_update_de062', table='members_intervalday', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='intervalday',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_intervaldayevent" ("day", "flow", "id", "meter_id", "offset", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "seconds", "values") VALUES (OLD."day", OLD."flow", OLD."id", OLD."meter_id", OLD."offset", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."seconds", OLD."values"); RETURN NULL;', hash='5a21e55a9d0d96fcc69bbd38e781fd446a1d03c2', operation='DELETE', pgid='pgtrigger_deleted_delete_1f0e1', table='members_intervalday', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='override',
            trigger=pgtrigger.compiler.Trigger(name='never_changes', sql=pgtrigger.compiler.UpsertTriggerSql(func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;", hash='b478463989a0ff9c34178e40db18671a1064446f', operation='UPDATE OR DELETE', pgid='pgtrigger_never_changes_b058e', table='members_override', when='BEFORE')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='premises',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_premisesevent" ("address", "city", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "state", "tax_district_id", "zip") VALUES (OLD."address", OLD."city", OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."state", OLD."tax_district_id", OLD."zip"); RETURN NULL;', hash='4ceee6d71f26edaeac42397700feb36ce1aa0fac', operation='UPDATE', pgid='pgtrigger_before_edit_update_0190f', table='members_premises', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='premises',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_premisesevent" ("address", "city", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "state", "tax_district_id", "zip") VALUES (OLD."address", OLD."city", OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."state", OLD."tax_district_id", OLD."zip"); RETURN NULL;', hash='28279b6d5b67ea6b5ca5201d4da29d7a06e4f595', operation='DELETE', pgid='pgtrigger_deleted_delete_aa805', table='members_premises', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='essentialservice',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_essentialserviceevent" ("category", "id", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises_id") VALUES (OLD."category", OLD."id", OLD."note", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."premises_id"); RETURN NULL;', hash='33e120d4b2c83686a3c0495cd0d6725174dd697c', operation='UPDATE', pgid='pgtrigger_before_edit_update_860cb', table='members_essentialservice', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='essentialservice',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_essentialserviceevent" ("category", "id", "note", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises_id") VALUES (OLD."category", OLD."id", OLD."note", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."premises_id"); RETURN NULL;', hash='94c9efa2fd4de842063aea6181635071ed8d1504', operation='DELETE', pgid='pgtrigger_deleted_delete_c1efa', table='members_essentialservice', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='circuitlink',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_circuitlinkevent" ("circuit_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises_id") VALUES (OLD."circuit_id", OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."premises_id"); RETURN NULL;', hash='a729ec1972404fdd50b4a8d2e85315e6958d796e', operation='UPDATE', pgid='pgtrigger_before_edit_update_59b54', table='members_circuitlink', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='circuitlink',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_circuitlinkevent" ("circuit_id", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "premises_id") VALUES (OLD."circuit_id", OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."premises_id"); RETURN NULL;', hash='231a78d58418b3cbe3dc4670be310c06d948a848', operation='DELETE', pgid='pgtrigger_deleted_delete_1f3e6', table='members_circuitlink', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='protection',
            constraint=models.CheckConstraint(condition=models.Q(('end', None), ('end__gte', models.F('start')), _connector='OR'), name='protection_ends_afterwards'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='protection',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_protectionevent" ("account_id", "amount", "by_id", "end", "ended", "ended_because", "ended_by_id", "id", "installment", "kind", "monthly_share", "note", "person", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "recorded", "start") VALUES (OLD."account_id", OLD."amount", OLD."by_id", OLD."end", OLD."ended", OLD."ended_because", OLD."ended_by_id", OLD."id", OLD."installment", OLD."kind", OLD."monthly_share", OLD."note", OLD."person", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."recorded", OLD."start"); RETURN NULL;', hash='41c151abdcb1f72a971608275071ccad4a72f580', operation='UPDATE', pgid='pgtrigger_before_edit_update_12065', table='members_protection', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='protection',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_protectionevent" ("account_id", "amount", "by_id", "end", "ended", "ended_because", "ended_by_id", "id", "installment", "kind", "monthly_share", "note", "person", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "recorded", "start") VALUES (OLD."account_id", OLD."amount", OLD."by_id", OLD."end", OLD."ended", OLD."ended_because", OLD."ended_by_id", OLD."id", OLD."installment", OLD."kind", OLD."monthly_share", OLD."note", OLD."person", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."recorded", OLD."start"); RETURN NULL;', hash='35c9a9454473e1384e08393e5600915cf323d1f0', operation='DELETE', pgid='pgtrigger_deleted_delete_437b3', table='members_protection', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='read',
            constraint=models.UniqueConstraint(fields=('meter', 'date'), name='one_read_a_day'),
        ),
        migrations.AddConstraint(
            model_name='read',
            constraint=models.CheckConstraint(condition=models.Q(('reading__gte', 0)), name='reading_not_negative'),
        ),
        migrations.AddConstraint(
            model_name='read',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('power_factor__gt', 0), ('power_factor__lte', 1)), ('power_factor', None), _connector='OR'), name='power_factor_range'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='read',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_readevent" ("date", "id", "kind", "kw", "meter_id", "on_peak_kw", "origin", "periods", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "power_factor", "reading", "received") VALUES (OLD."date", OLD."id", OLD."kind", OLD."kw", OLD."meter_id", OLD."on_peak_kw", OLD."origin", OLD."periods", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."power_factor", OLD."reading", OLD."received"); RETURN NULL;', hash='12d96aa653f27d19d0fffe74b3f9a37b2af98efb', operation='UPDATE', pgid='pgtrigger_before_edit_update_c151a', table='members_read', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='read',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_readevent" ("date", "id", "kind", "kw", "meter_id", "on_peak_kw", "origin", "periods", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "power_factor", "reading", "received") VALUES (OLD."date", OLD."id", OLD."kind", OLD."kw", OLD."meter_id", OLD."on_peak_kw", OLD."origin", OLD."periods", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."power_factor", OLD."reading", OLD."received"); RETURN NULL;', hash='af41adedb205cbb94cafdbaef9f3184995812d00', operation='DELETE', pgid='pgtrigger_deleted_delete_693a7', table='members_read', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='readdate',
            constraint=models.UniqueConstraint(fields=('cycle', 'month'), name='one_read_date_a_month'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='readdate',
            trigger=pgtrigger.compiler.Trigger(name='insert_insert', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_readdateevent" ("cycle_id", "date", "id", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."cycle_id", NEW."date", NEW."id", NEW."month", _pgh_attach_context(), NOW(), \'insert\', NEW."id"); RETURN NULL;', hash='a5a1afcf98a70c26577f34549d3d20c525183199', operation='INSERT', pgid='pgtrigger_insert_insert_e9d3a', table='members_readdate', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='readdate',
            trigger=pgtrigger.compiler.Trigger(name='update_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_readdateevent" ("cycle_id", "date", "id", "month", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id") VALUES (NEW."cycle_id", NEW."date", NEW."id", NEW."month", _pgh_attach_context(), NOW(), \'update\', NEW."id"); RETURN NULL;', hash='1f5295bc1d0816ababd3cf3028643617e8a7b8e6', operation='UPDATE', pgid='pgtrigger_update_update_6f888', table='members_readdate', when='AFTER')),
        ),
        migrations.AddIndex(
            model_name='service',
            index=models.Index(fields=['cycle', 'end', 'start'], name='services_to_read'),
        ),
        migrations.AddIndex(
            model_name='service',
            index=models.Index(condition=models.Q(('end__isnull', False)), fields=['account'], name='services_ended'),
        ),
        migrations.AddConstraint(
            model_name='service',
            constraint=models.CheckConstraint(condition=models.Q(('end', None), ('end__gt', models.F('start')), _connector='OR'), name='service_ends_after_start'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='service',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_serviceevent" ("account_id", "base_schedule_id", "billed_annually", "contract_kva", "contract_kw", "contract_minimum", "converted", "cycle_id", "dwellings", "end", "facility_charge", "feed", "id", "label", "member_owned", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phases", "premises_id", "primary_metering", "primary_voltage", "residential", "second_meter", "start", "tax_exempt_percent", "temporary", "transformer_kva") VALUES (OLD."account_id", OLD."base_schedule_id", OLD."billed_annually", OLD."contract_kva", OLD."contract_kw", OLD."contract_minimum", OLD."converted", OLD."cycle_id", OLD."dwellings", OLD."end", OLD."facility_charge", OLD."feed", OLD."id", OLD."label", OLD."member_owned", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."phases", OLD."premises_id", OLD."primary_metering", OLD."primary_voltage", OLD."residential", OLD."second_meter", OLD."start", OLD."tax_exempt_percent", OLD."temporary", OLD."transformer_kva"); RETURN NULL;', hash='4c349b263536740859b0f5f9dc7a9186b1e49680', operation='UPDATE', pgid='pgtrigger_before_edit_update_05ca7', table='members_service', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='service',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_serviceevent" ("account_id", "base_schedule_id", "billed_annually", "contract_kva", "contract_kw", "contract_minimum", "converted", "cycle_id", "dwellings", "end", "facility_charge", "feed", "id", "label", "member_owned", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phases", "premises_id", "primary_metering", "primary_voltage", "residential", "second_meter", "start", "tax_exempt_percent", "temporary", "transformer_kva") VALUES (OLD."account_id", OLD."base_schedule_id", OLD."billed_annually", OLD."contract_kva", OLD."contract_kw", OLD."contract_minimum", OLD."converted", OLD."cycle_id", OLD."dwellings", OLD."end", OLD."facility_charge", OLD."feed", OLD."id", OLD."label", OLD."member_owned", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."phases", OLD."premises_id", OLD."primary_metering", OLD."primary_voltage", OLD."residential", OLD."second_meter", OLD."start", OLD."tax_exempt_percent", OLD."temporary", OLD."transformer_kva"); RETURN NULL;', hash='593a9460a3044969bf534d1bc8092c4cc8ecd6b3', operation='DELETE', pgid='pgtrigger_deleted_delete_9f4d8', table='members_service', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='riderenrollment',
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(expressions=[(models.Func(models.F('service'), models.F('service'), models.Value('[]'), function='int8range', output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField()), '&&'), (models.Func(models.F('rider'), models.F('rider'), models.Value('[]'), function='int8range', output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField()), '&&'), (models.Func(models.F('start'), models.F('end'), function='daterange', output_field=django.contrib.postgres.fields.ranges.DateRangeField()), '&&')], name='rider_once', violation_error_message='The service already has this rider.'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='riderenrollment',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_riderenrollmentevent" ("count", "end", "id", "option", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_id", "service_id", "start") VALUES (OLD."count", OLD."end", OLD."id", OLD."option", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."rider_id", OLD."service_id", OLD."start"); RETURN NULL;', hash='81a8d48c8fbc08637e4844457d2568ba0ed1670b', operation='UPDATE', pgid='pgtrigger_before_edit_update_5c320', table='members_riderenrollment', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='riderenrollment',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_riderenrollmentevent" ("count", "end", "id", "option", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "rider_id", "service_id", "start") VALUES (OLD."count", OLD."end", OLD."id", OLD."option", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."rider_id", OLD."service_id", OLD."start"); RETURN NULL;', hash='cf9dcac0b460a8f1d871f85a3ea0d1b015ce0767', operation='DELETE', pgid='pgtrigger_deleted_delete_281e4', table='members_riderenrollment', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='readexception',
            constraint=models.UniqueConstraint(condition=models.Q(('status__in', ('open', 'reread'))), fields=('service',), name='one_exception_at_a_time'),
        ),
        migrations.AddConstraint(
            model_name='readexception',
            constraint=models.UniqueConstraint(condition=models.Q(('service', None), ('status__in', ('open', 'reread'))), fields=('meter',), name='one_for_an_inactive_meter'),
        ),
        migrations.AddConstraint(
            model_name='rateassignment',
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(expressions=[(models.Func(models.F('service'), models.F('service'), models.Value('[]'), function='int8range', output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField()), '&&'), (models.Func(models.F('start'), models.F('end'), function='daterange', output_field=django.contrib.postgres.fields.ranges.DateRangeField()), '&&')], name='one_rate_at_a_time', violation_error_message='A service has one schedule at a time.'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='rateassignment',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_rateassignmentevent" ("end", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "schedule_id", "service_id", "start") VALUES (OLD."end", OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."schedule_id", OLD."service_id", OLD."start"); RETURN NULL;', hash='898187a3cf76904adbaf6440a689aa8e67228c74', operation='UPDATE', pgid='pgtrigger_before_edit_update_bfc2b', table='members_rateassignment', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='rateassignment',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_rateassignmentevent" ("end", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "schedule_id", "service_id", "start") VALUES (OLD."end", OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."schedule_id", OLD."service_id", OLD."start"); RETURN NULL;', hash='312f3478640d8d748eff0191df955c5b386a33ab', operation='DELETE', pgid='pgtrigger_deleted_delete_894fc', table='members_rateassignment', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='light',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_lightevent" ("count", "end", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start", "type_id") VALUES (OLD."count", OLD."end", OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."service_id", OLD."start", OLD."type_id"); RETURN NULL;', hash='fd9f53a356e5b2b9dfb128812779f23cbcf948f8', operation='UPDATE', pgid='pgtrigger_before_edit_update_df9ad', table='members_light', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='light',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_lightevent" ("count", "end", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start", "type_id") VALUES (OLD."count", OLD."end", OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."service_id", OLD."start", OLD."type_id"); RETURN NULL;', hash='2e88244bb2352a6f4a3762378e8c626d10ca6684', operation='DELETE', pgid='pgtrigger_deleted_delete_59075', table='members_light', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='installation',
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(expressions=[(models.Func(models.F('meter'), models.F('meter'), models.Value('[]'), function='int8range', output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField()), '&&'), (models.Func(models.F('start'), models.F('end'), function='daterange', output_field=django.contrib.postgres.fields.ranges.DateRangeField()), '&&')], name='meter_in_one_place', violation_error_message='The meter is on another service at that time.'),
        ),
        migrations.AddConstraint(
            model_name='installation',
            constraint=models.CheckConstraint(condition=models.Q(('multiplier__gt', 0)), name='multiplier_positive'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='installation',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_installationevent" ("end", "id", "meter_id", "multiplier", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start") VALUES (OLD."end", OLD."id", OLD."meter_id", OLD."multiplier", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."service_id", OLD."start"); RETURN NULL;', hash='7585b769b2ab818f30e98bfcd517c1db8f80aa51', operation='UPDATE', pgid='pgtrigger_before_edit_update_9420c', table='members_installation', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='installation',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_installationevent" ("end", "id", "meter_id", "multiplier", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start") VALUES (OLD."end", OLD."id", OLD."meter_id", OLD."multiplier", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."service_id", OLD."start"); RETURN NULL;', hash='076542febad5c169a39b4910897c9c01ed68562b', operation='DELETE', pgid='pgtrigger_deleted_delete_87c23', table='members_installation', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='generator',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_generatorevent" ("id", "kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id") VALUES (OLD."id", OLD."kw", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."service_id"); RETURN NULL;', hash='da52d3516b80840dec2999c6102e366bc4f05324', operation='UPDATE', pgid='pgtrigger_before_edit_update_09e46', table='members_generator', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='generator',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_generatorevent" ("id", "kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id") VALUES (OLD."id", OLD."kw", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."service_id"); RETURN NULL;', hash='efc15e15970732f5eea91393bf421710b8adb708', operation='DELETE', pgid='pgtrigger_deleted_delete_ab234', table='members_generator', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='disconnection',
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(expressions=[(models.Func(models.F('service'), models.F('service'), models.Value('[]'), function='int8range', output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField()), '&&'), (models.Func(models.F('start'), models.F('end'), function='daterange', output_field=django.contrib.postgres.fields.ranges.DateRangeField()), '&&')], name='disconnected_once', violation_error_message='The service is disconnected at that time already.'),
        ),
        migrations.AddConstraint(
            model_name='disconnection',
            constraint=models.CheckConstraint(condition=models.Q(('end', None), ('end__gte', models.F('start')), _connector='OR'), name='reconnected_afterwards'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='disconnection',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_disconnectionevent" ("end", "ground", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start") VALUES (OLD."end", OLD."ground", OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."service_id", OLD."start"); RETURN NULL;', hash='cb25a04f98bdf4771c23ec0aee053c9e90478516', operation='UPDATE', pgid='pgtrigger_before_edit_update_56076', table='members_disconnection', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='disconnection',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_disconnectionevent" ("end", "ground", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start") VALUES (OLD."end", OLD."ground", OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."service_id", OLD."start"); RETURN NULL;', hash='49da73c237e931077ac7a2df4188de5961edcb34', operation='DELETE', pgid='pgtrigger_deleted_delete_8003e', table='members_disconnection', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='servicefigure',
            constraint=models.UniqueConstraint(fields=('service', 'name', 'month'), name='one_service_figure_a_month'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='servicefigure',
            trigger=pgtrigger.compiler.Trigger(name='insert_insert', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_servicefigureevent" ("id", "month", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "value") VALUES (NEW."id", NEW."month", NEW."name", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."service_id", NEW."value"); RETURN NULL;', hash='7eaaa746dae5037f3deab6da89b3c7a7bbc83c54', operation='INSERT', pgid='pgtrigger_insert_insert_5fde9', table='members_servicefigure', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='servicefigure',
            trigger=pgtrigger.compiler.Trigger(name='update_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_servicefigureevent" ("id", "month", "name", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "value") VALUES (NEW."id", NEW."month", NEW."name", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."service_id", NEW."value"); RETURN NULL;', hash='5781d8470d0575b93f08b654849b6a18740238cd', operation='UPDATE', pgid='pgtrigger_update_update_47fcc', table='members_servicefigure', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='outage',
            constraint=models.UniqueConstraint(condition=models.Q(('end', None), ('struck_because', '')), fields=('circuit',), name='circuit_off_once'),
        ),
        migrations.AddConstraint(
            model_name='outage',
            constraint=models.CheckConstraint(condition=models.Q(('end', None), ('end__gte', models.F('start')), _connector='OR'), name='outage_ends_afterwards'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='outage',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_outageevent" ("by_id", "circuit_id", "end", "essential", "id", "load_kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "shortage_id", "start", "struck_because") VALUES (OLD."by_id", OLD."circuit_id", OLD."end", OLD."essential", OLD."id", OLD."load_kw", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."shortage_id", OLD."start", OLD."struck_because"); RETURN NULL;', hash='b75da06c208d794bfd72354fe4436286107442a0', operation='UPDATE', pgid='pgtrigger_before_edit_update_d5769', table='members_outage', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='outage',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_outageevent" ("by_id", "circuit_id", "end", "essential", "id", "load_kw", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "shortage_id", "start", "struck_because") VALUES (OLD."by_id", OLD."circuit_id", OLD."end", OLD."essential", OLD."id", OLD."load_kw", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."shortage_id", OLD."start", OLD."struck_because"); RETURN NULL;', hash='fef678e2926ec4897de32d1ac859f723f176c8ba', operation='DELETE', pgid='pgtrigger_deleted_delete_a7177', table='members_outage', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='supplystatus',
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(expressions=[(models.Func(models.F('service'), models.F('service'), models.Value('[]'), function='int8range', output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField()), '&&'), (models.Func(models.F('start'), models.F('end'), function='daterange', output_field=django.contrib.postgres.fields.ranges.DateRangeField()), '&&')], name='one_supply_at_a_time', violation_error_message='A service has one supply at a time.'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='supplystatus',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_supplystatusevent" ("end", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start", "supply") VALUES (OLD."end", OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."service_id", OLD."start", OLD."supply"); RETURN NULL;', hash='62573e8b1a91a30c6c24b409c02f1bc0a2dd8fee', operation='UPDATE', pgid='pgtrigger_before_edit_update_a9b9e', table='members_supplystatus', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='supplystatus',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_supplystatusevent" ("end", "id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "service_id", "start", "supply") VALUES (OLD."end", OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."service_id", OLD."start", OLD."supply"); RETURN NULL;', hash='754cc8df4e14c9bee72312e86c07131589eed529', operation='DELETE', pgid='pgtrigger_deleted_delete_98007', table='members_supplystatus', when='AFTER')),
        ),
        migrations.AddConstraint(
            model_name='usageperiod',
            constraint=models.UniqueConstraint(fields=('service', 'start'), name='usage_once'),
        ),
        migrations.AddConstraint(
            model_name='usageperiod',
            constraint=models.CheckConstraint(condition=models.Q(('end__gt', models.F('start'))), name='usage_ends_after_start'),
        ),
        migrations.AddConstraint(
            model_name='usereview',
            constraint=models.UniqueConstraint(fields=('service', 'year'), name='use_reviewed_once'),
        ),
    ]
