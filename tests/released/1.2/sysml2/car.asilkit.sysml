// Written by asilkit, which replaces this file. To change a level, change the overlay.
package asilkit {
    enum def Level { QM; A; B; C; D; }
    metadata def ASIL {
        attribute component : ScalarValues::String;
        attribute level : Level[0..1];
        attribute decomposedFrom : Level[0..1];
        attribute versions : ScalarValues::String[0..1];
    }
    part allocated :> BrakeLight::car {
        part :>> controller {
            @asilkit::ASIL { component = "controller"; level = asilkit::Level::B; }
        }
        part :>> daylight {
            @asilkit::ASIL { component = "daylight"; level = asilkit::Level::QM; }
        }
        part :>> ecu {
            @asilkit::ASIL { component = "ecu"; level = asilkit::Level::B; }
        }
        part :>> lamp :> BrakeLight::car::lamp::led {
            @asilkit::ASIL { component = "lamp"; level = asilkit::Level::B; }
            part :>> diodes {
                @asilkit::ASIL { component = "lamp.diodes"; level = asilkit::Level::B; }
            }
            part :>> driver {
                @asilkit::ASIL { component = "lamp.driver"; level = asilkit::Level::B; }
            }
        }
        part :>> main {
            @asilkit::ASIL { component = "main"; level = asilkit::Level::QM; decomposedFrom = asilkit::Level::B; }
            part :>> debounce {
                @asilkit::ASIL { component = "main.debounce"; level = asilkit::Level::QM; decomposedFrom = asilkit::Level::B; }
            }
            part :>> sensor {
                @asilkit::ASIL { component = "main.sensor"; level = asilkit::Level::QM; decomposedFrom = asilkit::Level::B; }
            }
        }
        part :>> spare {
            @asilkit::ASIL { component = "spare"; level = asilkit::Level::B; }
            part :>> sensor {
                @asilkit::ASIL { component = "spare.sensor"; level = asilkit::Level::B; }
            }
        }
    }
}
