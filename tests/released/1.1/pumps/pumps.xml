<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef name="Pumps">
  <attributes>
    <attribute name="allocation-solver" value="exact"/>
    <attribute name="allocation-proven-optimal" value="true"/>
    <attribute name="allocation-cost" value="80"/>
    <attribute name="allocation-cost-table" value="experimental-1"/>
    <attribute name="allocation-digest" value="b59c0dd26a02d5eb"/>
    <attribute name="original-name-of-main-Seized" value="main.Seized" type="main-Seized"/>
    <attribute name="asil-of-main-Seized" value="C" type="main-Seized"/>
    <attribute name="asil-origin-of-main-Seized" value="C" type="main-Seized"/>
    <attribute name="original-name-of-spare-Seized" value="spare.Seized" type="spare-Seized"/>
    <attribute name="asil-of-spare-Seized" value="QM" type="spare-Seized"/>
    <attribute name="asil-origin-of-spare-Seized" value="C" type="spare-Seized"/>
  </attributes>
  <define-fault-tree name="Pumps">
    <define-gate name="NoCooling">
      <attributes>
        <attribute name="asil" value="C"/>
      </attributes>
      <gate name="Gate-2"/>
    </define-gate>
    <define-gate name="Gate-2">
      <or>
        <gate name="Gate"/>
        <basic-event name="valve-Stuck"/>
      </or>
    </define-gate>
    <define-gate name="Gate">
      <and>
        <basic-event name="main-Seized"/>
        <basic-event name="spare-Seized"/>
        <basic-event name="Hot"/>
      </and>
    </define-gate>
  </define-fault-tree>
  <define-CCF-group name="Pumps" model="beta-factor">
    <members>
      <basic-event name="main-Seized"/>
      <basic-event name="spare-Seized"/>
    </members>
    <distribution>
      <exponential>
        <float value="2e-07"/>
        <parameter name="mission-time"/>
      </exponential>
    </distribution>
    <factors>
      <factor level="2">
        <float value="0.1"/>
      </factor>
    </factors>
  </define-CCF-group>
  <model-data>
    <define-basic-event name="valve-Stuck">
      <attributes>
        <attribute name="original-name" value="valve.Stuck"/>
        <attribute name="asil" value="C"/>
        <attribute name="asil-origin" value="C"/>
      </attributes>
      <exponential>
        <float value="1e-08"/>
        <parameter name="mission-time"/>
      </exponential>
    </define-basic-event>
    <define-basic-event name="Hot">
      <attributes>
        <attribute name="nature" value="condition"/>
      </attributes>
      <float value="0.3"/>
    </define-basic-event>
    <define-parameter name="mission-time">
      <float value="8760.0"/>
    </define-parameter>
  </model-data>
</opsa-mef>
