<?xml version="1.0" encoding="UTF-8"?>
<!-- Synthetic: the logic and the hardware figures are made up. The human failure events come from synthetic-plant. -->
<opsa-mef>
  <define-fault-tree name="plant">
    <define-gate name="core_damage">
      <or><event name="heat_sink_lost"/><event name="valve_sequence"/><event name="rupture_sequence"/><event name="leak_sequence"/><event name="blackout_sequence"/></or>
    </define-gate>
    <define-gate name="heat_sink_lost">
      <and><event name="loss_of_feedwater"/><event name="no_auxiliary_feed"/><event name="MFW-XHE-RESTORE"/><event name="no_bleed"/></and>
    </define-gate>
    <define-gate name="no_auxiliary_feed">
      <or><event name="both_pumps_fail"/><event name="no_start"/></or>
    </define-gate>
    <define-gate name="no_start">
      <and><event name="automatic_start_fails"/><event name="AFW-XHE-START"/></and>
    </define-gate>
    <define-gate name="no_bleed">
      <or><event name="HPI-XHE-BLEED"/><event name="relief_valve_sticks"/></or>
    </define-gate>
    <define-gate name="valve_sequence">
      <and><event name="loss_of_feedwater"/><event name="AFW-XHE-VALVE"/><event name="HPI-XHE-BLEED"/></and>
    </define-gate>
    <define-gate name="rupture_sequence">
      <and><event name="tube_rupture"/><event name="leak_goes_on"/><event name="HPI-XHE-REFILL"/></and>
    </define-gate>
    <define-gate name="leak_goes_on">
      <or><event name="MSS-XHE-ISOLATE"/><event name="RCS-XHE-COOLDOWN"/></or>
    </define-gate>
    <define-gate name="leak_sequence">
      <and><event name="small_leak"/><event name="no_injection"/></and>
    </define-gate>
    <define-gate name="no_injection">
      <or><event name="sump_valves_fail"/><event name="late_actions"/></or>
    </define-gate>
    <define-gate name="late_actions">
      <and><event name="HPR-XHE-SUMP"/><event name="no_fallback"/></and>
    </define-gate>
    <define-gate name="no_fallback">
      <or><event name="HPI-XHE-REFILL"/><event name="seals_fail"/></or>
    </define-gate>
    <define-gate name="seals_fail">
      <and><event name="RCS-XHE-TRIP"/><event name="seals_hold_no_longer"/></and>
    </define-gate>
    <define-gate name="blackout_sequence">
      <and><event name="station_blackout"/><event name="DCP-XHE-CHARGE"/></and>
    </define-gate>
    <define-basic-event name="loss_of_feedwater"><float value="0.05"/></define-basic-event>
    <define-basic-event name="automatic_start_fails"><float value="0.02"/></define-basic-event>
    <define-basic-event name="both_pumps_fail"><float value="0.0003"/></define-basic-event>
    <define-basic-event name="relief_valve_sticks"><float value="0.004"/></define-basic-event>
    <define-basic-event name="tube_rupture"><float value="0.002"/></define-basic-event>
    <define-basic-event name="small_leak"><float value="0.0005"/></define-basic-event>
    <define-basic-event name="sump_valves_fail"><float value="0.0008"/></define-basic-event>
    <define-basic-event name="seals_hold_no_longer"><float value="0.1"/></define-basic-event>
    <define-basic-event name="station_blackout"><float value="1e-05"/></define-basic-event>
  </define-fault-tree>
</opsa-mef>
