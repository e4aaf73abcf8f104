"""The code of every notice, with its kind, its meaning and its remedy.

Codes are public: settings accept notices by them, and pipelines show them as rules. After a change
here, run `python tools/generate_notices_page.py`.
"""

import enum


class NoticeKind(enum.StrEnum):
    """What a notice can mean for the levels, the gravest first."""

    BLOCKING = "blocking"
    """Part of the safety concept was not analysed, or not under its own rules."""
    GAP = "gap"
    """The notice might hide a cause, but real models have such things on purpose."""
    REMARK = "remark"
    """The notice cannot make a level too low."""


class Stage(enum.IntEnum):
    """How far a run must get to know whether a model has a notice."""

    ANALYSIS = 1
    LEVELS = 2
    CHECK = 3
    OCCASIONAL = 4
    """The notice depends on the options of a run, so no run can tell that it never arises."""


BLOCKING, GAP, REMARK = NoticeKind
ANALYSIS, LEVELS, CHECK, OCCASIONAL = Stage


class Code(enum.StrEnum):
    """What a notice is about."""

    kind: NoticeKind
    stage: Stage
    meaning: str
    remedy: str

    def __new__(
        cls, code: str, kind: NoticeKind, stage: Stage, meaning: str, remedy: str
    ) -> "Code":
        member = str.__new__(cls, code)
        member._value_ = code
        member.kind, member.stage, member.meaning, member.remedy = kind, stage, meaning, remedy
        return member

    # fmt: off

    # Files and settings
    ENCODING_ASSUMED = ("encoding-assumed", REMARK, ANALYSIS,
        "A file is not in the encoding that it declares, or declares none.",
        "Save it as UTF-8.")
    FILE_ADDED = ("file-added", REMARK, ANALYSIS,
        "A file that the model refers to was read too.",
        "Name it on the command line.")
    EMPTY_SETTINGS = ("empty-settings", GAP, ANALYSIS,
        "The settings file is empty, so no rule applies.",
        "Restore it, or delete it.")
    UNUSED_SETTINGS = ("unused-settings", GAP, ANALYSIS,
        "An asilkit.toml in the working folder, above the model or beside an included file is not in use.",
        "Move it beside the model, or name the settings with --config.")
    UNUSED_OPTION = ("unused-option", REMARK, OCCASIONAL,
        "An option or setting has no effect on this model.",
        "Remove it.")
    UNUSED_ACCEPTANCE = ("unused-acceptance", REMARK, OCCASIONAL,
        "An [[accept]] entry matches no notice.",
        "Correct its code or pattern, or remove it.")

    # Reading a model
    ELEMENT_IGNORED = ("element-ignored", GAP, ANALYSIS,
        "The file has an element that is not understood or not supported.",
        "Make sure that it holds no cause and no requirement.")
    BROKEN_REFERENCE = ("broken-reference", GAP, ANALYSIS,
        "A reference leads nowhere, or could mean several elements.",
        "Repair it, or name every file of the model.")
    END_UNRESOLVED = ("end-unresolved", BLOCKING, ANALYSIS,
        "A connector or an allocation of the architecture has an end that cannot be found.",
        "Repair it, or name every file of the architecture.")
    TYPE_UNRESOLVED = ("type-unresolved", BLOCKING, ANALYSIS,
        "The type of a part of the architecture, or one that it inherits from, cannot be found.",
        "Repair the reference, or name every file of the architecture.")
    NAME_UNRESOLVED = ("name-unresolved", BLOCKING, ANALYSIS,
        "A name in the text of the architecture cannot be resolved.",
        "Repair it, or name every file. Accept it if no part or connector under the root depends on it.")
    VARIATION_OPEN = ("variation-open", BLOCKING, ANALYSIS,
        "The architecture has a variation for which no variant is chosen, so what those add is missing.",
        "Choose one with `variations` under `architecture`.")
    INPUT_NOT_FED = ("input-not-fed", GAP, ANALYSIS,
        "No connector of the architecture leads to an input.",
        "Connect it, there or in the overlay. If it has no source, list it under `open`.")
    PART_NOT_CONNECTED = ("part-not-connected", GAP, ANALYSIS,
        "A part of the architecture is connected to nothing and hosts nothing, so its failures reach no hazard.",
        "Connect it or name it under `runs-on`, there or in the overlay. If it stands alone, accept this.")
    PART_MAY_BE_ABSENT = ("part-may-be-absent", GAP, ANALYSIS,
        "A part whose multiplicity may be zero backs another up, or provides a mechanism.",
        "Add a variant without it. If it is always there, accept this.")
    EXCHANGE_NOT_FOLLOWED = ("exchange-not-followed", GAP, ANALYSIS,
        "Two components exchange something, but no exchange between their functions is allocated to that.",
        "Allocate one, or set `follow-all-exchanges: true` under `architecture`.")
    NAME_CHANGED = ("name-changed", REMARK, ANALYSIS,
        "An element has no name, or the same name as a sibling, and is given another name.",
        "Give it a name of its own.")
    WIDER_READING = ("wider-reading", REMARK, ANALYSIS,
        "The model can be read in several ways, and the most conservative reading is used.",
        "If you mean a less conservative reading, state it.")
    STATEMENTS_DISAGREE = ("statements-disagree", BLOCKING, ANALYSIS,
        "The file states a link, a value or a level in two places, and they differ.",
        "Make them agree.")
    LINK_IGNORED = ("link-ignored", GAP, ANALYSIS,
        "A link cannot carry failures, since its ends do not fit.",
        "Draw it from a port that sends to one that receives.")
    LINK_TURNED = ("link-turned", REMARK, ANALYSIS,
        "A link is drawn against the flow of failures, and is turned round.",
        "Swap its ends.")
    UNKNOWN_PORT = ("unknown-port", GAP, ANALYSIS,
        "Failure logic names a port that its component does not have.",
        "Correct the name.")
    UNKNOWN_NOTATION = ("unknown-notation", GAP, ANALYSIS,
        "Failure logic is not declared to be in the notation that it is read in.",
        "Make sure that it means the same there, and declare that notation.")
    NO_FAILURE_LOGIC = ("no-failure-logic", GAP, ANALYSIS,
        "A component has neither parts nor logic, so any fault or input is taken to fail any output.",
        "Give it failure logic.")
    SUMMARY_IGNORED = ("summary-ignored", GAP, ANALYSIS,
        "Logic that sums up a component's parts is left out, and the parts are used.",
        "Make sure that the parts let through all that the summary does.")
    SUMMARY_DISAGREES = ("summary-disagrees", GAP, ANALYSIS,
        "A component's own logic names an input that its parts do not carry to that output.",
        "Add the missing link or logic. Until then both count.")
    LOGIC_SWITCHED_OFF = ("logic-switched-off", GAP, ANALYSIS,
        "A component has logic and a subsystem, and the model says to use only one of them.",
        "Use both, or remove the one that is out of date.")
    TAKEN_NEVER_TO_OCCUR = ("taken-never-to-occur", GAP, ANALYSIS,
        "An event or part has no definition, and is taken never to occur or fail.",
        "Define it.")
    TAKEN_AS_BASIC_EVENT = ("taken-as-basic-event", GAP, ANALYSIS,
        "Something undefined is taken as an independent failure mode, which can share a level.",
        "Correct its name, or define it.")
    NO_FAILURE_MODES = ("no-failure-modes", GAP, ANALYSIS,
        "The model's components have no failure modes of their own.",
        "Add them, or use --supply-faults.")
    FAILURE_MODE_ADDED = ("failure-mode-added", REMARK, ANALYSIS,
        "A failure mode was made for an input from the environment, or for a component with none.",
        "Model the source of the failure, if it needs a name of its own.")
    COMMON_CAUSE_UNRESOLVED = ("common-cause-unresolved", BLOCKING, ANALYSIS,
        "A component is linked to a common cause that cannot be found.",
        "Define the cause, or model it as a component that feeds those that it affects.")
    TOOL_WARNINGS = ("tool-warnings", GAP, ANALYSIS,
        "The tool that synthesised these fault trees left warnings, and may have dropped causes.",
        "Review them, or analyse the model that the trees were made from.")
    FAILURE_DATA_ASSUMED = ("failure-data-assumed", REMARK, ANALYSIS,
        "Failure data is unclear, unsupported or given twice. Only probabilities depend on it.",
        "Give one value, in a form that is supported.")
    MISSION_TIME_ASSUMED = ("mission-time-assumed", REMARK, ANALYSIS,
        "Failure data depends on the mission time, and none is given, so it is taken as a year.",
        "Set mission-time in asilkit.toml.")

    # Lists of cut sets
    LISTED_SETS_ONLY = ("listed-sets-only", GAP, ANALYSIS,
        "The cut sets come from a list, which its tool may have cut off by order or probability.",
        "Export every cut set, and set complete = true under [cut-sets].")
    NAME_SPELT_TWICE = ("name-spelt-twice", BLOCKING, ANALYSIS,
        "Two names in a list differ only in case or punctuation, and count as two things.",
        "Spell them alike.")
    SIMILAR_NAMES = ("similar-names", GAP, ANALYSIS,
        "A name in a list, a goal's identifier, a mechanism's name or a stated failure class looks like a typo of another, or a name looks like two with no separator.",
        "Correct it, unless the name is meant.")
    MEMBERS_ASSUMED = ("members-assumed", GAP, ANALYSIS,
        "A table does not show clearly which events form a cut set, or which hazard the set belongs to.",
        "Fill in the cells, or set separator or columns.group-by under [cut-sets].")

    # Hazards and safety goals
    GOAL_NOT_ANALYSED = ("goal-not-analysed", BLOCKING, ANALYSIS,
        "A safety goal above QM has no top event at its level.",
        "Join it to a failure, in the model or the settings.")
    EVENT_WITHOUT_GOAL = ("event-without-goal", BLOCKING, ANALYSIS,
        "A hazardous event above QM is covered by no safety goal that is analysed.",
        "Derive a goal from it, and join that to a failure.")
    HAZARD_NOT_ANALYSED = ("hazard-not-analysed", GAP, ANALYSIS,
        "A hazard or goal has neither a level nor a top event, or a hazard shares its event with others and has no top event of its own.",
        "Classify it, and join it to a failure.")
    REFINEMENT_NOT_FOLLOWED = ("refinement-not-followed", BLOCKING, ANALYSIS,
        "A safety goal is refined by something that leads to no failure.",
        "Refine it by a fault, or by a failure at a port.")
    CONSTRAINT_IGNORED = ("constraint-ignored", BLOCKING, ANALYSIS,
        "A safety constraint has no level or is on nothing that is analysed, or a level stands where it is not read.",
        "State the level in a constraint of your own, on a fault or port.")
    RATE_NOT_CHECKED = ("rate-not-checked", GAP, ANALYSIS,
        "A quantitative constraint is neither used as failure data nor checked.",
        "Bound the hazard's probability with --max-probability.")
    IN_NO_VARIANT = ("in-no-variant", GAP, ANALYSIS,
        "Every variant leaves out a component or a hazard.",
        "Add the variant that has it. The whole model is one only if it is listed, as `Full: {}`.")
    RELIES_ON_ABSENT_PART = ("relies-on-absent-part", GAP, ANALYSIS,
        "A variant lacks a host, a part that stops a failure, or a part that a mechanism or a coverage may need.",
        "Leave out what relies on the part too, give the part an alternative for the variant, or say why it is not needed.")
    VARIANT_BELOW_ANALYSIS = ("variant-below-analysis", GAP, ANALYSIS,
        "A variant gives a hazard a lower level than its goal or its classes give.",
        "Accept it, and name the hazard analysis of that variant.")
    LEVEL_BELOW_CLASSIFICATION = ("level-below-classification", BLOCKING, ANALYSIS,
        "A stated level is below what severity, exposure and controllability give.",
        "Correct the level or the classes.")
    LEVEL_ASSUMED = ("level-assumed", GAP, ANALYSIS,
        "A level, severity, exposure or controllability is not stated.",
        "State it.")
    REQUIREMENT_BELOW_GOAL = ("requirement-below-goal", GAP, ANALYSIS,
        "A derived requirement has a level of its own, which is below its goal's.",
        "Make sure that this is a valid decomposition.")
    TOP_EVENTS_ASSUMED = ("top-events-assumed", GAP, ANALYSIS,
        "The model names no hazard, so its outermost failures are taken as the top events.",
        "Name the hazards.")
    OTHER_HAZARDS_LEFT_OUT = ("other-hazards-left-out", BLOCKING, ANALYSIS,
        "The file has one of the model's hazards, and another file has them all.",
        "Give that file.")
    ALL_HAZARDS_QM = ("all-hazards-qm", GAP, LEVELS,
        "Every hazard is QM, so nothing needs an ASIL.",
        "Make sure that the levels of the hazards were entered.")

    # Safety mechanisms
    MECHANISM_TIME_MISSING = ("mechanism-time-missing", GAP, ANALYSIS,
        "A coverage counts for a goal that has a fault tolerant time interval, and its times are not given.",
        "Define the mechanism, with its detection-time and reaction-time.")
    MECHANISM_TOO_SLOW = ("mechanism-too-slow", GAP, ANALYSIS,
        "Detection and reaction take longer than a goal allows, so the coverage earns nothing there, and a check fails.",
        "Make the mechanism quicker, or claim no coverage for it.")
    MECHANISM_DEPENDENT = ("mechanism-dependent", GAP, ANALYSIS,
        "A mechanism covers a fault that can also fail its provider, as a fault of its host or its supply does.",
        "Name an independent provider, or accept it and say why the mechanism still acts.")
    MECHANISM_BY_HOST = ("mechanism-by-host", GAP, ANALYSIS,
        "A mechanism's provider is a host. What runs on it may do the work, and gets no level from the mechanism.",
        "Name the function with `by`, or accept this if the host does the work itself.")
    MECHANISM_COVERS_ITSELF = ("mechanism-covers-itself", GAP, ANALYSIS,
        "A mechanism covers a fault of its own provider, which may fail the mechanism too.",
        "Name a checker that is a component of its own, or accept it and say why the mechanism still works under that fault.")
    MECHANISM_RECEIVER_LOWER = ("mechanism-receiver-lower", GAP, LEVELS,
        "A mechanism's provider sends to a component, such as a relay, that is in none of the goal's cut sets and has a lower level.",
        "Give it the level with `required-asil`, or accept this if it plays no part in reaching the safe state.")
    MECHANISM_WITHOUT_PROVIDER = ("mechanism-without-provider", GAP, ANALYSIS,
        "A mechanism needs a level, and no component is there to be developed to it.",
        "Name the component with `by`.")

    # Propagation and cut sets
    MISSPELT_CLASS = ("misspelt-class", BLOCKING, ANALYSIS,
        "Logic uses a failure class that never occurs, and the port has one with almost the same spelling.",
        "Spell them alike.")
    DANGLING_DEVIATION = ("dangling-deviation", GAP, ANALYSIS,
        "Logic uses a deviation that nothing causes, so it never occurs.",
        "Connect the port, or give the sender logic for that class.")
    UNHANDLED_DEVIATION = ("unhandled-deviation", GAP, ANALYSIS,
        "A deviation reaches an input, and no logic there uses it.",
        "Name it in the receiver's logic.")
    PART_NAMED_BY_FAULT = ("part-named-by-fault", GAP, ANALYSIS,
        "In an overlay, a hazard names a failure mode of a part, and so misses the part's inputs and hosts.",
        "Write ANY(part), or name an output. If an input does no harm, list it under `ignores`.")
    GUEST_NOT_FOLLOWED = ("guest-not-followed", GAP, ANALYSIS,
        "In an overlay, a hazard depends on the outputs of a host, and so misses the functions there that may drive them.",
        "Name the function's output in the hazard too, or connect it. If it cannot affect those outputs, accept this.")
    HOST_NOT_FOLLOWED = ("host-not-followed", GAP, ANALYSIS,
        "A component can cause a hazard, but takes no failure of its host there, and that host does not cause the hazard alone.",
        "Name the host's failures with FromAllocation. If they cannot affect the component, accept this.")
    HARDWARE_NOT_PASSED_ON = ("hardware-not-passed-on", GAP, ANALYSIS,
        "A component uses the failures of a host, such as a virtual machine, but not those of the hardware under that host.",
        "Give the host logic with FromAllocation, and let the component name that.")
    UNCONNECTED_OUTPUT = ("unconnected-output", GAP, ANALYSIS,
        "Failures end at a port, a gate or a loop that leads nowhere, and that no hazard names.",
        "Connect it, or name it in a hazard.")
    UNUSED_FAILURE_MODE = ("unused-failure-mode", GAP, ANALYSIS,
        "No logic names a failure mode, so it causes nothing.",
        "Name it in the logic of the outputs that it affects.")
    COMMON_CAUSE_LAPSED = ("common-cause-lapsed", GAP, ANALYSIS,
        "A member of a common cause group is only in an alternative that is not in use, so the group does not bind the one in use.",
        "Name the failure mode alike in each alternative, or accept this if the one in use does not have it.")
    HAZARD_WITHOUT_CUT_SET = ("hazard-without-cut-set", BLOCKING, ANALYSIS,
        "Nothing causes a hazard that is not QM, so it demands nothing.",
        "Check its logic, and the connections that lead to it.")
    HAZARD_WITHOUT_FAILURE = ("hazard-without-failure", BLOCKING, ANALYSIS,
        "A hazard that is not QM occurs when nothing has failed, by conditions alone or always.",
        "Check its logic, and which events are marked as conditions.")
    QM_HAZARD_IMPLAUSIBLE = ("qm-hazard-implausible", REMARK, ANALYSIS,
        "A QM hazard never occurs, or needs no failure.",
        "Check its logic.")
    LEVEL_ON_CONDITION = ("level-on-condition", BLOCKING, ANALYSIS,
        "The model demands a level of an event that is marked as a condition, and so takes none.",
        "Remove the mark or the demand.")
    CONSERVATIVE_CUT_SETS = ("conservative-cut-sets", REMARK, ANALYSIS,
        "The logic has negation, and the cut sets leave negated events out.",
        "None is needed: the levels err on the high side.")
    INCOMPLETE_CUT_SETS = ("incomplete-cut-sets", BLOCKING, OCCASIONAL,
        "Longer cut sets were left out, and the levels may violate them.",
        "Run without --max-order.")
    PROBABILITY_UNKNOWN = ("probability-unknown", REMARK, ANALYSIS,
        "A hazard's probability cannot be given.",
        "Add the failure data or the mission time.")
    PROBABILITY_BOUNDED = ("probability-bounded", REMARK, OCCASIONAL,
        "A hazard's cut sets are all known, but its probability only within bounds.",
        "Raise --memory above its default to try longer for the exact value.")

    # Levels
    RULE_CANNOT_ACT = ("rule-cannot-act", BLOCKING, LEVELS,
        "A rule is about components, and the model has none.",
        "Use the model that the trees were made from, or list the groups in the settings.")
    RULE_WITHOUT_HARDWARE = ("rule-without-hardware", GAP, LEVELS,
        "A rule is about shared hardware, and the model allocates nothing to hardware.",
        "Allocate the functions, or remove the rule.")
    RULE_WITHOUT_TYPES = ("rule-without-types", GAP, LEVELS,
        "A rule is about instances of one type, and the model or its format has no types.",
        "Name the copies under [[allocation.same-design]], and remove the rule.")
    NO_COUNTERPART = ("no-counterpart", GAP, LEVELS,
        "A failure mode has no counterpart of the same name in the other copies of its design, so it counts as independent.",
        "Name it alike in all, or list it with its counterparts under [[allocation.interfering]].")
    CLAIM_REFUTED = ("claim-refuted", BLOCKING, LEVELS,
        "The sheet of the dependent failure analysis says that a claim does not hold.",
        "Change the design, or declare the two under [[allocation.interfering]]. Then take the row out.")
    SETTINGS_LEFT_BEHIND = ("settings-left-behind", BLOCKING, LEVELS,
        "The stored levels were allocated under rules, and this run has no settings.",
        "Put asilkit.toml beside the model, or name it with --config.")
    RULES_DROPPED = ("rules-dropped", GAP, CHECK,
        "The stored levels were allocated under a kind of rule that the settings no longer have.",
        "Restore the rules, or allocate again.")
    DECOMPOSED_WITHIN_COMPONENT = ("decomposed-within-component", GAP, LEVELS,
        "A level is decomposed between failure modes of one component.",
        'Show under [[evidence]] that they are independent, or set interfering-by = ["same-component"].')
    DECOMPOSED_BETWEEN_COPIES = ("decomposed-between-copies", GAP, LEVELS,
        "A level is decomposed between instances of one type, or between components copied from one definition, which share their systematic faults.",
        'Set same-design-by = ["same-type"], or make the designs diverse.')
    DECOMPOSED_WITH_PART = ("decomposed-with-part", GAP, LEVELS,
        "A level is decomposed between a component and one of its own parts.",
        "Show under [[evidence]] that they are independent, or name the component under [[allocation.interfering]].")
    DECOMPOSED_ON_ONE_HOST = ("decomposed-on-one-host", GAP, LEVELS,
        "A level is decomposed between a host and what runs on it, or between components on one host.",
        'Show under [[evidence]] that they are independent, or set interfering-by = ["same-hardware"].')
    DECOMPOSED_WITH_ENVIRONMENT = ("decomposed-with-environment", GAP, LEVELS,
        "A level is decomposed onto a failure of the environment, and nobody guarantees its share.",
        "Fix it at QM, mark it as a condition, or accept this with the name of whoever guarantees it.")
    DECOMPOSED_WITH_CERTAIN_EVENT = ("decomposed-with-certain-event", GAP, LEVELS,
        "A level is decomposed onto an event whose probability within the mission is above 50 %.",
        "Give it its real probability, or mark it as systematic or as a condition.")
    BELOW_DEPENDENT_GROUP = ("below-dependent-group", GAP, LEVELS,
        "A failure mode has a lower level than others that it is not independent of.",
        "Show under [[evidence]] that it cannot disturb them, or declare the group as interfering.")
    BESIDE_HIGHER_LEVEL = ("beside-higher-level", GAP, LEVELS,
        "A component runs on the same hardware as one with a higher level.",
        'Show under [[evidence]] that it cannot disturb that, or set interfering-by = ["same-hardware"].')
    BLANKET_EVIDENCE = ("blanket-evidence", GAP, CHECK,
        "An [[evidence]] entry is between patterns that each match every component.",
        "Name the components that the analysis has looked at.")
    NOT_APPROVED = ("not-approved", GAP, OCCASIONAL,
        "The settings list baselines for other models, but none for this model.",
        "Run `asilkit approve`.")
    SINGLE_POINT = ("single-point", GAP, CHECK,
        "A single-point or residual fault causes a hazard alone. It is a notice only where it is accepted.",
        "Add redundancy, or accept it by its name.")
    HIGHER_SINGLE_POINT = ("higher-single-point", GAP, CHECK,
        "Single points of failure are forbidden at one level, and a hazard of a higher one has some.",
        "Write the level with a plus, as in C+.")
    BOUND_ON_ASSUMED_TIME = ("bound-on-assumed-time", GAP, OCCASIONAL,
        "A limit is checked on a probability whose mission time was only assumed.",
        "Set mission-time in asilkit.toml.")
    BOUND_BETWEEN_TESTS = ("bound-between-tests", GAP, OCCASIONAL,
        "Release 1.1 checked a limit at the mission time only. A limit now holds between periodic tests too, so this is never raised.",
        "Remove its acceptance.")
    BOUND_ON_ZERO_TIME = ("bound-on-zero-time", GAP, OCCASIONAL,
        "A limit is checked on a probability whose mission time is 0 h, in which no fault can occur.",
        "Give the time that the system or the component is at risk.")
    ORIGIN_OUTDATED = ("origin-outdated", GAP, CHECK,
        "The ASIL from which a stored level was decomposed has changed.",
        "Allocate again.")
    ANNOTATIONS_DIFFER = ("annotations-differ", BLOCKING, CHECK,
        "The architecture's file shows other levels or versions than its overlay has.",
        "Run allocate --write, or set `annotate: false` in the overlay.")
    DEMANDS_NOT_CHECKED = ("demands-not-checked", GAP, OCCASIONAL,
        "A report could not check the levels, or the demands under [check].",
        "Give every hazard a level, and store an allocation.")
    STORED_ANSWER_IGNORED = ("stored-answer-ignored", REMARK, ANALYSIS,
        "Stored levels do not fit the model, and are left out. A check fails where one is missing.",
        "Allocate again.")
    STORED_ANSWER_OUTDATED = ("stored-answer-outdated", REMARK, OCCASIONAL,
        "The stored levels were allocated for another design than the one just chosen.",
        "Allocate again.")
    CHOICE_OUTDATED = ("choice-outdated", GAP, ANALYSIS,
        "The chosen versions keep a scheme or figures that have changed since, and the fault trees show the old ones.",
        "Select again.")
    NOT_PROVEN = ("not-proven", REMARK, OCCASIONAL,
        "A search stopped early. Its answer is valid, but a better one may exist.",
        "Allow more time.")
    SOLVER_REMARK = ("solver-remark", REMARK, OCCASIONAL,
        "A solver has a remark on its own run.",
        "None is needed.")

    # Hardware metrics
    RATE_MISSING = ("rate-missing", REMARK, OCCASIONAL,
        "A random failure mode of safety-related hardware has no constant rate, so the metrics are unknown.",
        "Give it a rate, or mark it as systematic.")
    NOT_COUNTED_AS_HARDWARE = ("not-counted-as-hardware", GAP, OCCASIONAL,
        "The metrics leave out a fault in a cut set: one of software or the environment with no rate, or a systematic one with a rate.",
        "If hardware is what fails, make it random and give it a rate. Otherwise mark it as systematic, with no rate.")
    DUAL_POINT_ABSORBED = ("dual-point-absorbed", GAP, OCCASIONAL,
        "Logic pairs a fault with a covered single point. No minimal cut set has that pair, so the metrics leave it out.",
        "Give the uncovered share a condition, as in `Fault AND (Undetected OR monitor.Dead)`. Accept this if the fault cannot defeat the coverage.")
    RATE_OF_ONE_INSTANCE = ("rate-of-one-instance", GAP, OCCASIONAL,
        "A metric or a limit counts a part's failure data once, though its multiplicity is above one.",
        "Give the figures of all instances together and accept this, or model each instance.")
    RUNS_ON_NO_HARDWARE = ("runs-on-no-hardware", GAP, OCCASIONAL,
        "In an overlay, software runs on no hardware, or only its signals are allocated, so that hardware's faults are missing.",
        "Allocate or deploy it, or give it `runs-on`. Accept this if its hardware is outside the item.")
    TARGET_LOOSENED = ("target-loosened", GAP, OCCASIONAL,
        "A target of the hardware metrics is looser than the standard's.",
        "Give a reason beside it, under [hardware.targets].")
    TABLE_CONTRADICTS_TREE = ("table-contradicts-tree", GAP, OCCASIONAL,
        "A supplier's table says that a fault violates the goal alone, and no fault tree does.",
        "Add it to the logic as a cause of its own, or give the coverage of the mechanism that stops it.")
    COLUMN_IGNORED = ("column-ignored", GAP, ANALYSIS,
        "A table of failure data or of versions has a column that is not read, and might hold a figure.",
        "Correct its heading, name it under [hardware.columns], or accept this for a column that does not matter.")
    FAILURE_DATA_REPLACED = ("failure-data-replaced", REMARK, ANALYSIS,
        "The settings or a supplier's table replace a rate or a coverage that the model has.",
        "Keep the value in one place.")

    # Versions and implementations
    TABLE_ASSUMED = ("table-assumed", REMARK, ANALYSIS,
        "A table has columns or rows that are ignored, or read by assumption.",
        "Correct the headings, or fill in the cells.")
    TABLE_DOUBTFUL = ("table-doubtful", GAP, ANALYSIS,
        "A table disagrees with its own total, count or order, or a cell may stand in the wrong column.",
        "Compare the row with its source, and correct it.")
    VERSIONS_OUTSIDE_TREES = ("versions-outside-trees", REMARK, ANALYSIS,
        "A module's versions replace no failure mode, so the fault trees do not show them.",
        "Name the failure mode that they replace.")
    SELECTION_ASSUMED = ("selection-assumed", REMARK, OCCASIONAL,
        "The choice between designs rests on an assumption, or leaves something out.",
        "Give the missing figure or setting.")

    # Writing
    SAFETY_DATA_LOST = ("safety-data-lost", GAP, OCCASIONAL,
        "A written file lacks something that levels depend on, so it may allow lower ones.",
        "Keep the original as the model, or state the same in the settings.")
    FINDING_LOST = ("finding-lost", BLOCKING, OCCASIONAL,
        "A written file lacks a goal, a mechanism or a gap of the architecture that fails the check, or an assumed level that may, so its own check may pass.",
        "Correct the model first. YAML and XMI keep goals, mechanisms and assumed levels.")
    FIGURE_DATA_LOST = ("figure-data-lost", BLOCKING, OCCASIONAL,
        "A written file lacks something without which its probabilities or hardware metrics would look better.",
        "Write YAML or XMI, or state the same in the settings.")
    DATA_LOST = ("data-lost", REMARK, OCCASIONAL,
        "A written file lacks something that no level depends on.",
        "Write a format that can hold it.")
    WRITTEN_DIFFERENTLY = ("written-differently", REMARK, OCCASIONAL,
        "Something is written in another form, or in one that other tools may not read.",
        "None is needed for asilkit itself.")

    UNCLASSIFIED = ("unclassified", GAP, OCCASIONAL,
        "A plug-in gave a warning with no code.",
        "See the plug-in's documentation.")
    # fmt: on
