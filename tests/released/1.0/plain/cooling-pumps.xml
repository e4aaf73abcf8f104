<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef name="CoolingPumps">
  <label>Battery cooling with two pumps on one supply, and three sensors that vote. The failure data are made up.</label>
  <attributes>
    <attribute name="allocation-solver" value="exact"/>
    <attribute name="allocation-proven-optimal" value="true"/>
    <attribute name="allocation-cost" value="120"/>
    <attribute name="allocation-cost-table" value="experimental-1"/>
  </attributes>
  <define-fault-tree name="Cooling">
    <define-gate name="NoCooling">
      <attributes>
        <attribute name="asil" value="C"/>
      </attributes>
      <or>
        <gate name="NoFlow"/>
        <gate name="NoDemand"/>
      </or>
    </define-gate>
    <define-gate name="NoFlow">
      <and>
        <gate name="MainPumpStops"/>
        <gate name="SparePumpStops"/>
      </and>
    </define-gate>
    <define-gate name="MainPumpStops">
      <or>
        <basic-event name="MainPump"/>
        <basic-event name="Supply"/>
      </or>
    </define-gate>
    <define-gate name="SparePumpStops">
      <or>
        <basic-event name="SparePump"/>
        <basic-event name="Supply"/>
        <house-event name="SpareIsNotFitted"/>
      </or>
    </define-gate>
    <define-gate name="NoDemand">
      <atleast min="2">
        <basic-event name="Sensor1"/>
        <basic-event name="Sensor2"/>
        <basic-event name="Sensor3"/>
      </atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-house-event name="SpareIsNotFitted">
      <constant value="false"/>
    </define-house-event>
    <define-parameter name="Lifetime" unit="hours">
      <float value="8000"/>
    </define-parameter>
    <define-parameter name="SensorFails">
      <exponential>
        <float value="2e-7"/>
        <parameter name="Lifetime"/>
      </exponential>
    </define-parameter>
    <define-basic-event name="Supply">
      <attributes>
        <attribute name="asil" value="C"/>
        <attribute name="asil-origin" value="C"/>
      </attributes>
      <float value="1e-6"/>
    </define-basic-event>
    <define-basic-event name="MainPump">
      <attributes>
        <attribute name="asil" value="B"/>
        <attribute name="asil-origin" value="C"/>
      </attributes>
      <exponential>
        <float value="5e-7"/>
        <parameter name="Lifetime"/>
      </exponential>
    </define-basic-event>
    <define-basic-event name="SparePump">
      <attributes>
        <attribute name="asil" value="A"/>
        <attribute name="asil-origin" value="C"/>
      </attributes>
      <GLM>
        <float value="1e-3"/>
        <float value="5e-7"/>
        <float value="1e-4"/>
        <parameter name="Lifetime"/>
      </GLM>
    </define-basic-event>
    <define-basic-event name="Sensor1">
      <attributes>
        <attribute name="asil" value="B"/>
        <attribute name="asil-origin" value="C"/>
      </attributes>
      <parameter name="SensorFails"/>
    </define-basic-event>
    <define-basic-event name="Sensor2">
      <attributes>
        <attribute name="asil" value="B"/>
        <attribute name="asil-origin" value="C"/>
      </attributes>
      <parameter name="SensorFails"/>
    </define-basic-event>
    <define-basic-event name="Sensor3">
      <attributes>
        <attribute name="asil" value="A"/>
        <attribute name="asil-origin" value="C"/>
      </attributes>
      <parameter name="SensorFails"/>
    </define-basic-event>
  </model-data>
</opsa-mef>
