"""The decision on every input of a check: can it make a result better, and which credit then lists it?

An input is a feature of the metamodel, a key of the settings (`toml:`), a key of YAML that sets no one
feature (`yaml:`), or an option of `check`. Braces stand for several. Whoever adds an input adds it here.
"""

from typing import NamedTuple

from tests.support.workbooks import workbook

BASE = """
asilkit: 1
hazards: {H: {asil: D, cause: a.F}}
components: {a: {failure-modes: {F: {rate: 1 FIT}}}}
"""
"""A model that takes no credit. Each example adds to it, and null takes a key away."""


class Lenient(NamedTuple):
    """Some inputs that can make a result better, with the credit that lists them and an example."""

    credit: str
    inputs: str
    model: str = "{}"
    settings: str = ""
    options: str = ""
    files: tuple = ()
    gap: str = ""
    """The notice that the example raises, where such a use needs a reason."""


def mode(keys):
    return f"components: {{a: {{failure-modes: {{F: {{{keys}}}}}}}}}\n"


def overlay(keys, more=""):
    return f"architecture: {{file: a.sysml, root: top, {keys}}}\nhazards: {{H: {{cause: ANY(z)}}}}\ncomponents: {{a: null, {more}}}\n"


TIME, METRICS = "mission-time: 1000 h\n", "--hardware-metrics"
PAIR = "hazards: {H: {cause: a.F AND b.F}}\ncomponents: {b: {failure-modes: {F: {rate: 1 FIT}}}}\n"
WITHIN = "hazards: {H: {cause: a.F AND a.G}}\ncomponents: {a: {failure-modes: {G: 1 FIT}}}\n"
CLASSES = "severity: S1, exposure: E4, controllability: C3"
SYSML = [("a.sysml", """part def S { out port o; } part def Other { part s : S; }
    variation part def V :> S { variant part x; variant part y; }
    part top { part s : S; part t : S[2]; part z { in port i; in port j; in port k; } connect s.o to z.i; connect t.o to z.j; }
    part varied { part v : V; part z { in port i; } connect v.o to z.i; }""")]  # fmt: skip
EVENTS = [("goal id", "S", "E", "C", "id"), ("H", "S1", "E4", "C3", "HE-1")]
PARTS = [("part", "failure mode", "coverage"), ("a", "F", "99 %")]
LISTED = [("m.xlsx", workbook(Sets=[("hazard", "asil", "cut set"), ("H", "B", "a")]))]

# fmt: off

LENIENT = [
    # The hazard analysis
    Lenient("narrows-model/hazard-level", "Hazard.asil", "hazards: {H: {asil: B}}"),
    Lenient("narrows-model/hazard-level", "Hazard.{severity_class,exposure_class,controllability_class}", f"hazards: {{H: {{asil: null, {CLASSES}}}}}"),
    Lenient("narrows-model/hazard-level", "SafetyGoal.asil HazardousEvent.{asil,severity_class,exposure_class,controllability_class}",
        f"hazards: {{H: {{asil: null}}}}\ngoals: {{H: {{asil: B, events: {{E: {{asil: B, {CLASSES}}}}}}}}}"),
    Lenient("narrows-model/hazard-level", "toml:goals.asil toml:goals.events.{asil,severity,exposure,controllability}", "hazards: {H: {asil: null}}",
        "goals.H = {asil = 'B', events.E = {asil = 'B', severity = 1, exposure = 4, controllability = 3}}"),
    Lenient("narrows-model/hazard-level", "toml:asil", "hazards: {H: {asil: null}}", "asil = 'B'"),
    Lenient("narrows-model/hazard-level", "--asil", "hazards: {H: {asil: null}}", options="--asil B"),
    Lenient("narrows-model/hazard-level", "toml:hazard-analysis.table", "hazards: {H: {asil: null}}", "hazard-analysis.table = 'h.xlsx'", files=[("h.xlsx", workbook(A=EVENTS))]),
    Lenient("narrows-model/hazard-level", "toml:cut-sets.asil", settings="cut-sets.asil.H = 'B'", files=LISTED),
    Lenient("narrows-model/hazard-level", "toml:east-adl.top-event.asil", settings="east-adl.top-event = [{name = 'H', output = 'actuator.bolt', asil = 'B'}]", files=[("m.eaxml", None)]),

    # What is analysed
    Lenient("narrows-model/setting", "toml:hazard-analysis.sheet", settings="hazard-analysis = {table = 'h.xlsx', sheet = 'A'}", files=[("h.xlsx", workbook(A=EVENTS))]),
    Lenient("narrows-model/setting", "toml:hardware.sheet", settings="hardware = {table = 'p.xlsx', sheet = 'A'}", files=[("p.xlsx", workbook(A=PARTS))]),
    Lenient("narrows-model/setting", "toml:cut-sets.sheet", settings="cut-sets.sheet = 'Sets'", files=LISTED),
    Lenient("narrows-model/setting", "toml:cut-sets.complete", settings="cut-sets.complete = true", files=LISTED),
    Lenient("narrows-model/setting", "toml:east-adl.outermost", settings="east-adl.outermost = ['SteeringColumnLock']", files=[("m.eaxml", None)]),
    Lenient("narrows-model/scope", "yaml:root", overlay(""), files=SYSML),
    Lenient("narrows-model/scope: m, v as x", "yaml:variations", overlay("variations: {v: x}").replace("top", "varied"), files=SYSML),
    Lenient("narrows-model/alternative", "Component.current yaml:{current,alternatives}", "components: {a: {current: New, alternatives: {Old: {}, New: {}}}}"),
    Lenient("narrows-model/versions", "Module.{choice,failure_mode} Choice.{scheme,versions,parts,logic} ChosenVersion.{reliability,failure_probability} yaml:selection",
        "selection: {modules: {M: {failure-mode: a.F, scheme: n-version, versions: {v: {reliability: 0.9, failure-probability: 0.1, cost: 1}}}}}"),
    Lenient("reaches-no-hazard/incomplete-cut-sets", "--max-order", PAIR, options="--max-order 1", gap="incomplete-cut-sets"),

    # Variants
    Lenient("narrows-model/absent-part", "SafetyModel.variants Variant.absent_components yaml:{variants,without}", PAIR.replace("AND", "OR") + "variants: {Full: {}, Small: {without: [b]}}"),
    Lenient("narrows-model/absent-part", "--variant", PAIR.replace("AND", "OR") + "variants: {Full: {}, Small: {without: [b]}}", options="--variant Small"),
    Lenient("narrows-model/absent-hazard", "Variant.absent_hazards", "hazards: {K: {asil: D, cause: a.F}}\nvariants: {Small: {without: [K]}}", gap="in-no-variant"),
    Lenient("narrows-model/lower-hazard", "Variant.hazard_levels HazardLevel.{hazard,asil}", "variants: {Full: {}, Slow: {hazards: {H: {asil: B}}}}"),
    Lenient("narrows-model/alternative", "Variant.implementations yaml:choose", "components: {a: {alternatives: {Old: {}, New: {}}}}\nvariants: {Late: {choose: {a: New}}}"),

    # Logic
    Lenient("shares-level/pair", "Hazard.logic yaml:cause", PAIR),
    Lenient("reaches-no-hazard/in-no-cut-set", "Gate.logic", "hazards: {H: {cause: a.T}}\ncomponents: {a: {failure-modes: {G: 1 FIT}, gates: {T: F OR F AND G}}}"),
    Lenient("reaches-no-hazard/unconnected-output", "OutputDeviation.{logic,failure_class,port}", "components: {a: {failure-modes: {G: 1 FIT}, outputs: {Late-o: G}}}", gap="unconnected-output"),
    Lenient("reaches-no-hazard/unconnected-output", "OutputDeviation.is_assumed yaml:assumed-cause", "components: {a: {failure-modes: {G: 1 FIT}, outputs: {Late-o: {assumed-cause: G}}}}"),
    Lenient("reaches-no-hazard/unused-failure-mode", "FailureMode.is_assumed", "components: {a: {failure-modes: {G: {assumed: true}}, outputs: {Late-o: F}}}", gap="unused-failure-mode"),
    Lenient("reaches-no-hazard/logic-switched-off", "Implementation.refinement", "components: {a: {decided-by: subsystem, outputs: {Late-o: F}}}", gap="logic-switched-off"),
    Lenient("narrows-model/condition", "yaml:conditions", "hazards: {H: {cause: a.F AND Moving}}\nconditions: {Moving: 0.5}"),
    Lenient("narrows-model/condition", "toml:conditions", PAIR, "conditions = ['b.F']"),
    Lenient("narrows-model/multiplicity", "Component.narrowings Narrowing.{kind,subjects} yaml:narrowed", "components: {a: {narrowed: [{kind: multiplicity, subjects: [a]}]}}"),
    Lenient("narrows-model/redundant", "yaml:{redundant,inputs,needs,classes,new}", overlay("", "z: {redundant: [{inputs: [i, j], needs: 1, classes: [Omission]}]}, n: {new: true}"), files=SYSML),
    Lenient("narrows-model/ignores", "yaml:{ignores,reason}", overlay("", "z: {ignores: {j: {reason: Is only logged}}}"), files=SYSML),
    Lenient("narrows-model/open", "yaml:open", overlay("", "z: {open: [k]}"), files=SYSML),
    Lenient("narrows-model/direction", "Port.direction", overlay("", "s: {ports: {o: out}}"), files=SYSML),
    Lenient("narrows-model/design", "Component.design", overlay("", "s: {design: SecondSource}"), files=SYSML),

    # Levels that others vouch for
    Lenient("narrows-model/assumed-asil", "FailureMode.assumed_asil", mode("assumed-asil: D")),
    Lenient("narrows-model/assumed-asil", "Component.assumed_asil", "components: {a: {assumed-asil: D}}"),
    Lenient("narrows-model/assumed-asil", "toml:assumed-asil", settings="assumed-asil.a = 'D'"),
    Lenient("shares-level/pair", "toml:evidence.{between,shows,reference}", WITHIN, "evidence = [{between = ['a', 'a'], shows = 'independence', reference = 'DFA-1'}]"),
    Lenient("shares-level/pair", "toml:evidence.point", WITHIN, "evidence = [{point = ['a.F', 'a.G'], shows = 'independence', reference = 'DFA-1'}]"),
    Lenient("shares-level/pair", "toml:evidence-table", WITHIN, "evidence-table = 'e.csv'", files=[("e.csv", b"between,and,must show,result,reference\na,a,independence,shown,DFA-1\n")]),
    Lenient("narrows-model/single-point", "toml:accept.{code,match,reason}", settings="accept = [{code = 'single-point', match = 'a.F', reason = 'Proven in use'}]", options="--no-single-point D"),

    # Failure data
    Lenient("limit-met/probability", "SafetyModel.mission_time FailureMode.unavailability ConstantRate.failure_rate Hazard.identifier yaml:rate --max-probability", TIME + "hazards: {H: {id: SG-1}}", options="--max-probability 0.1"),
    Lenient("limit-met/probability", "toml:mission-time toml:check.max-probability toml:hardware.failure-modes.{match,rate}",
        settings="mission-time = '10 h'\ncheck.max-probability.H = 0.1\nhardware.failure-modes = [{match = 'a.F', rate = '2 FIT'}]"),
    Lenient("limit-met/probability", "FixedProbability.probability yaml:probability", mode("rate: null, probability: 0.01"), options="--max-probability 0.1"),
    Lenient("narrows-model/mission-time", "Component.mission_time", TIME + "components: {a: {mission-time: 10 h}}"),
    Lenient("narrows-model/failure-data", "ConstantRate.repair_rate yaml:repair-rate", mode("repair-rate: 1 /h")),
    Lenient("narrows-model/failure-data", "DormantFailure.{failure_rate,repair_time,inspection_interval} yaml:{inspection-interval,repair-time}", mode("inspection-interval: 10 h, repair-time: 1 h")),
    Lenient("narrows-model/failure-data", "PeriodicTest.{failure_rate,test_interval,first_test,repair_rate} yaml:{test-interval,first-test}", mode("test-interval: 10 h, first-test: 5 h, repair-rate: 1 /h")),
    Lenient("narrows-model/failure-data", "Weibull.{scale,shape,shift} yaml:weibull", mode("rate: null, weibull: {scale: 900 h, shape: 2, shift: 50 h}")),
    Lenient("narrows-model/failure-data", "FailureMode.time_to_repair", mode("time-to-repair: 1 h")),
    Lenient("narrows-model/failure-data", "toml:hardware.failure-modes.time-to-repair", settings="hardware.failure-modes = [{match = 'a.F', time-to-repair = '1 h'}]"),
    Lenient("narrows-model/common-cause", "CommonCauseGroup.{model,members,factors} yaml:members", PAIR + "common-causes: {G: {members: [a.F, b.F], model: multiple-greek-letter, factors: [0.1]}}"),
    Lenient("narrows-model/common-cause", "toml:common-cause.{members,model,factors}", PAIR, "common-cause = [{name = 'G', members = '*.F', model = 'beta-factor', factors = 0.1}]"),
    Lenient("narrows-model/systematic", "toml:systematic", mode("rate: null, probability: 1"), "systematic = ['a.F']"),

    # Hardware metrics and mechanisms
    Lenient("rate-left-out/systematic", "FailureMode.nature", mode("nature: systematic"), options=METRICS, gap="not-counted-as-hardware"),
    Lenient("rate-left-out/no-hardware", "FailureMode.kind", mode("rate: null, origin: environment"), options=METRICS, gap="not-counted-as-hardware"),
    Lenient("rate-left-out/no-hardware", "Component.kind", "components: {a: {kind: software, failure-modes: {F: {rate: null}}}}", options=METRICS, gap="not-counted-as-hardware"),
    Lenient("rate-left-out/safe-fault", "Implementation.failure_modes", "components: {a: {failure-modes: {G: 900 FIT}}}", options=METRICS, gap="unused-failure-mode"),
    Lenient("covered/coverage", "FailureMode.{coverage,mechanism}", mode("coverage: 99%, mechanism: ECC"), options=METRICS),
    Lenient("covered/coverage", "FailureMode.goal_coverages GoalCoverage.{hazard,coverage} yaml:goal-coverages", mode("goal-coverages: {H: 99%}"), options=METRICS),
    Lenient("covered/latent-coverage", "FailureMode.latent_coverage", mode("coverage: 99%, latent-coverage: 90%"), options=METRICS),
    Lenient("covered/coverage", "toml:hardware.table", settings="hardware.table = 'p.xlsx'", options=METRICS, files=[("p.xlsx", workbook(A=PARTS))]),
    Lenient("covered/latent-coverage", "toml:hardware.failure-modes.{coverage,goal,latent-coverage,mechanism}", options=METRICS,
        settings="hardware.failure-modes = [{match = 'a.F', coverage = 0.9, goal = 'H', latent-coverage = 0.9, mechanism = 'ECC'}]"),
    Lenient("covered/latent-coverage", "SafetyMechanism.coverages MechanismCoverage.{failure_mode,coverage,latent_coverage} yaml:{covers,covers-latent}",
        "mechanisms: {M: {covers: {a.F: 99%}, covers-latent: {a.F: 90%}}}", options=METRICS, gap="mechanism-without-provider"),
    Lenient("covered/latent-coverage", "toml:mechanisms.{covers,covers-latent}", settings="mechanisms.M = {covers.'a.F' = 0.9, covers-latent.'a.F' = 0.9}", options=METRICS),
    Lenient("covered/mechanism-covers-itself", "SafetyMechanism.provider yaml:by", "mechanisms: {M: {by: a, covers: {a.F: 99%}}}", gap="mechanism-covers-itself"),
    Lenient("narrows-model/self-test", "toml:mechanisms.by", settings="mechanisms.M = {by = 'a', covers-latent.'a.F' = 0.9}"),
    Lenient("narrows-model/timing", "SafetyGoal.ftti SafetyMechanism.{detection_time,reaction_time}",
        "goals: {H: {asil: D, ftti: 1 s}}\nmechanisms: {M: {covers: {a.F: 99%}, detection-time: 1 ms, reaction-time: 1 ms}}"),
    Lenient("narrows-model/timing", "toml:goals.ftti toml:mechanisms.{detection-time,reaction-time}",
        settings="goals.H = {asil = 'D', ftti = '1 s'}\nmechanisms.M = {covers.'a.F' = 0.9, detection-time = '1 ms', reaction-time = '1 ms'}"),
    Lenient("limit-met/looser-target", "toml:hardware.targets.{spfm,lfm,pmhf}", settings="hardware.targets.D = {spfm = 0, lfm = 0, pmhf = '99 FIT'}", options=METRICS, gap="target-loosened"),
    Lenient("limit-met/looser-target", "toml:hardware.targets.reason", settings="hardware.targets.D = {spfm = 0, reason = 'Agreed'}", options=METRICS),

    # Prices make no level valid, and decide only which valid ones are the cheapest.
    Lenient("limit-met/optimum", "--cost --per AsilAllocation.{cost_table,per_component}", options="--require-optimal --cost linear --per component"),
    Lenient("limit-met/optimum", "toml:allocation.{cost,per} toml:allocation.price.{match,weight,cost}", options="--require-optimal",
        settings="allocation = {cost = 'linear', per = 'component', price = [{match = 'a', weight = 0.5, cost = 'logarithmic'}]}"),
    Lenient("limit-met/baseline", "toml:check.margin", settings="check.margin = '50 %'"),
]

NOT_LENIENT = {
    "It only demands more, or adds a cause or a dependence.": """
        FailureMode.required_asil Component.allocated_to ConstantRate.initial_probability AsilAllocation.rules SafetyGoal.events
        Connection.{sender,receiver} Implementation.connections yaml:{connections,runs-on,initial-probability,follow-all-exchanges,events,type,types}
        toml:allocation.{dependent-by,interfering-by,same-design-by,no-decomposition} toml:allocation.level.{match,fixed,lowest,highest}
        toml:allocation.{equal,dependent,interfering,same-design}.match toml:check.{require-optimal,hardware-metrics,require-evidence,no-single-point}
        toml:hardware.latent-order toml:goals.hazards toml:baseline.{file,of} toml:east-adl.supply-faults toml:east-adl.top-event.{name,output}
        --fix --require-optimal --require-evidence --no-single-point --hardware-metrics --strict --supply-faults
    """,
    "It holds other inputs, which have their own rows.": """
        SafetyModel.{system,hazards,asil_allocation,modules,common_cause_groups,goals,mechanisms} Component.{ports,implementations}
        Implementation.{gates,output_deviations,components} --config --as-variants
        yaml:{include,architecture,file,goals,hazards,system,failure-modes,gates,outputs,components,ports,mechanisms,common-causes,modules,versions}
    """,
    "It is a level that the check verifies, or the record of one.": """
        FailureMode.{asil,asil_origin} AsilAllocation.{solver,proven_optimal,cost,digest} yaml:{allocation,found-by} --levels-from
    """,
    "It says how a file is spelt. What is read has its own row, and what cannot be read is a notice.": """
        yaml:asilkit toml:encoding --encoding toml:cut-sets.separator toml:cut-sets.columns.{hazard,asil,cut-set,events,conditions,group-by}
        toml:hazard-analysis.columns.{id,event,situation,severity,exposure,controllability,asil,goal-id,goal,safe-state,ftti}
        toml:hardware.columns.{part,failure-mode,rate,share,coverage,latent-coverage,mechanism,time-to-repair,violates-alone}
    """,
    "It is a name or a text, or decides only what is written.": """
        Element.source NamedElement.{name,description} OutputDeviation.description Hazard.severity Narrowing.reason HazardousEvent.situation
        {FailureMode,SafetyMechanism}.{requirement,requirement_text} SafetyGoal.{safe_state,emergency_operation}
        yaml:{name,implementation,annotate,level-property} toml:identity toml:common-cause.name toml:requirements.{match,text}
        toml:goals.{text,safe-state,emergency-operation} toml:goals.events.{description,situation} toml:mechanisms.{description,requirement,requirement-text}
        toml:allocation.{level,equal,dependent,interfering,same-design}.reason toml:report.{item,document,revision,author,reviewer,approver}
        --credits --why --claims --decompositions --worksheet --price-claims --junit --sarif --proof --json --debug
    """,
    "What it puts out of reach is unknown, or is held to its upper bound.": "--time-limit --memory",
    "Only `select` reads it. What that has chosen is listed as an alternative, or as versions.": """
        SafetyModel.{functions,compatibility_rules,deadline} Component.included_in_optimisation Implementation.{cost,weight,excluded_from_optimisation}
        Module.{component,scheme,alternatives} Scheme.{kind,voting,formula,recovery_failure,false_rejection,false_acceptance,criterion} Alternative.versions
        Version.{kloc,effort_factor,error} BoughtVersion.{reliability,failure_probability,cost,delivery_time} Function.{frequency,modules}
        BuiltVersion.{development_time,unit_cost,test_failure_probability,test_duration,tests} CompatibilityRule.{alternative,requires,excludes}
        Choice.{cost,reliability} ChosenVersion.{cost,tests,error}
        yaml:{optimise,alternative,component,failure-mode,scheme,functions,compatibility,using,requires,excludes}
        toml:{selection,selection.module}.{scheme,voting,formula,recovery-failure,false-rejection,false-acceptance,criterion}
        toml:selection.{table,sheet,deadline,hardware-metrics} toml:selection.module.{component,failure-mode} toml:selection.function.{name,frequency,modules}
        toml:selection.rule.{using,requires,excludes} toml:selection.nsga2.{published,population,generations,crossover,mutation}
        toml:selection.bounds.{budget,min-reliability,max-time,max-mean-error,max-weight,max-asil-cost,max-total-cost,max-probability}
    """,
}
"""The other inputs, by the reason why they need no credit."""
