package BrakeLight {
    port def Signal { out item value; }

    abstract part def Sensor { port reading : Signal; }
    part def HallSensor :> Sensor;
    part def ContactSensor :> Sensor;
    part def LightSensor :> Sensor;
    part def Filter { port raw : ~Signal; port clean : Signal; }

    abstract part def Channel {
        port pressed : Signal;
        part sensor : Sensor;
    }

    part def FilteredChannel :> Channel {
        part :>> sensor : HallSensor;
        part debounce : Filter;
        connect sensor.reading to debounce.raw;
        bind pressed = debounce.clean;
    }

    part def DirectChannel :> Channel;

    part def Controller {
        port mainPedal : ~Signal;
        port sparePedal : ~Signal;
        port brightness : ~Signal;
        port command : Signal;
    }

    part def Lamp { port command : ~Signal; port light : Signal; }

    part car {
        part main : FilteredChannel;
        part spare : DirectChannel {
            part :>> sensor : ContactSensor;
            bind pressed = sensor.reading;
        }
        part daylight : LightSensor;
        part controller : Controller;
        part ecu;
        variation part lamp : Lamp {
            variant part bulb;
            variant part led { part driver; part diodes[12]; }
        }

        connect main.pressed to controller.mainPedal;
        connect spare.pressed to controller.sparePedal;
        flow daylight.reading.value to controller.brightness.value;
        connect controller.command to lamp.command;
        allocate controller to ecu;
    }
}
