"""Made by `python -m generate` from the language's own words. Change those, and not this file."""

# ruff: noqa: E501, I001
from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, overload

import pandas as pd

from ._arguments import PerAgent, Several, as_cells, as_layers, as_settings, as_trait, assigned
from ._arguments import each, each_part, loose, same, swept
from ._graphs import as_file, as_network, piped
from ._rules import Symbol
from ._spelling import id_of, sought, text_of
from ._studies import Study, from_tuple, named, pairs
from ._values import Graph, Line, Matrix, Word, pascal

__all__ = ['Quantity', 'Expectation', 'Metric', 'Intervention', 'Parameter', 'Answers', 'Dynamics', 'Candidate', 'Network', 'Variation', 'Goal', 'Campaign', 'Placement', 'Schedule', 'Feed', 'Band', 'Trait', 'mean', 'given', 'in_arm', 'above', 'below', 'near', 'rising', 'all_of', 'any_of', 'variance', 'quantile', 'binder', 'first_sharing', 'confidence', 'remove', 'mute', 'change', 'change_feed', 'broadcast', 'launch', 'cut_ties', 'add_ties', 'cut_between', 'add_between', 'from_step', 'for_steps', 'title', 'sweep', 'together', 'cells', 'runs', 'precision', 'seed', 'engine', 'classifier', 'measure', 'each_run', 'each_node', 'heatmaps', 'phases', 'lines', 'scatter', 'series', 'trace', 'trajectory', 'follow', 'replay', 'examples', 'expect', 'remark', 'answers', 'adoptions', 'answers_of', 'with_column', 'with_plus', 'with_people', 'on_network', 'with_contacts', 'all_hear_all', 'forced_choice', 'taking_turns', 'missing_unheard', 'from_onset', 'played_up_to', 'tipped_at', 'drift_diffusion_with_trend', 'candidate', 'fixing', 'estimating', 'separately_by', 'hearing_nobody', 'fit_to', 'histogram', 'survival', 'layers', 'relations_as_layers', 'layer_weight', 'change_layer', 'in_layer', 'vary', 'highest', 'lowest', 'best_sources', 'best_targets', 'tipping', 'fit_boundary', 'sensitivity', 'calibrate', 'recover', 'bounded', 'by', 'in_group', 'against', 'temporal_entropy', 'spatial_entropy', 'disagreement', 'final_disagreement', 'consensus', 'consensus_time', 'plus_share', 'minus_share', 'silent_share', 'reach', 'plus_wins', 'minus_wins', 'early_consensus', 'delayed_consensus', 'perturbed_consensus', 'polarisation', 'silent', 'unsettled', 'cascades', 'largest_cascade', 'sign_jumps', 'at_step', 'backing', 'backing_at', 'broadcast_for', 'sources_of', 'share_of', 'wins', 'regular', 'small_world', 'scale_free', 'two_blocks', 'erdos_renyi', 'lattice', 'torus', 'complete', 'blocks', 'shuffled', 'file', 'read_as', 'header', 'separator', 'columns', 'largest_component', 'attributes', 'id_column', 'id_offset', 'ids_within', 'missing_ids', 'sheet', 'two_mode', 'relation', 'weighted', 'windows', 'time_column', 'time_unit', 'looped', 'directed', 'reversed', 'normalised', 'everyone', 'betweenness', 'page_rank', 'core_number', 'top', 'top_share', 'exact_range', 'with_count', 'reading', 'per_key', 'average', 'group_share', 'drift_diffusion', 'voter', 'sis', 'sir', 'weights_as_chances', 'majority', 'complex_contagion', 'giving', 'setting', 'all_at_once', 'in_turns', 'random_feed', 'agreeing_feed', 'popular_feed', 'plus', 'minus', 'opposing', 'plus_at', 'minus_at', 'at', 'starting_at', 'lasting', 'permanent', 'repeated', 'anywhere', 'hubs', 'periphery', 'cluster', 'block', 'ids', 'distance', 'width', 'height', 'font_size', 'per_row', 'caption', 'titled', 'x_label', 'y_label', 'colour_label', 'x_names', 'y_names', 'legend', 'x_limits', 'y_limits', 'colour_limits', 'log_x', 'log_y', 'log_colour', 'colours', 'standard_errors', 'quantiles', 'band', 'add_points', 'add_line', 'overlaid', 'theory', 'constant', 'drawn', 'normal', 'uniform', 'truncated', 'between', 'attribute', 'degree_plus_one', 'trees', 'tree_depth', 'virality', 'offspring', 'inside', 'among', 'having', 'ceil', 'cos', 'exp', 'floor', 'log', 'sign', 'sin', 'sqrt', 'tanh', 'study']

SPELLINGS = {'mean': 'ddm.mean', 'given': 'ddm.given', 'inArm': 'ddm.in_arm', 'above': 'ddm.above', 'below': 'ddm.below', 'near': 'ddm.near', 'rising': 'ddm.rising', 'allOf': 'ddm.all_of', 'anyOf': 'ddm.any_of', 'variance': 'ddm.variance', 'quantile': 'ddm.quantile', 'binder': 'ddm.binder', 'FirstSharing': 'ddm.first_sharing', 'Confidence': 'ddm.confidence', 'remove': 'ddm.remove', 'mute': 'ddm.mute', 'change': 'ddm.change', 'changeFeed': 'ddm.change_feed', 'broadcast': 'ddm.broadcast', 'launch': 'ddm.launch', 'cutTies': 'ddm.cut_ties', 'addTies': 'ddm.add_ties', 'cutBetween': 'ddm.cut_between', 'addBetween': 'ddm.add_between', 'fromStep': 'ddm.from_step', 'forSteps': 'ddm.for_steps', 'Events': '"events"', 'Arm': '"arm"', 'EventStep': '"event_step"', 'EventDuration': '"event_duration"', 'EventCount': '"event_count"', 'EventShare': '"event_share"', 'EventTargets': '"event_targets"', 'EventValue': '"event_value"', 'Branch': '"branch"', 'title': 'title=', 'sweep': 'sweep=', 'together': 'together=', 'cells': 'cells=', 'runs': 'runs=', 'precision': 'precision=', 'seed': 'seed=', 'engine': 'engine=', 'classifier': 'classifier=', 'measure': 'measure=', 'eachRun': 'each_run=', 'eachNode': 'each_node=', 'heatmaps': 'heatmaps=', 'phases': 'phases=', 'lines': 'lines=', 'scatter': 'scatter=', 'series': 'series=', 'trace': 'trace=', 'trajectory': 'trajectory=', 'follow': 'follow=', 'replay': 'replay=', 'examples': 'examples=', 'expect': 'expect=', 'remark': 'remark=', 'answers': 'ddm.answers', 'adoptions': 'ddm.adoptions', 'answersOf': 'ddm.answers_of', 'withColumn': 'ddm.with_column', 'withPlus': 'ddm.with_plus', 'withPeople': 'ddm.with_people', 'onNetwork': 'ddm.on_network', 'withContacts': 'ddm.with_contacts', 'allHearAll': 'ddm.all_hear_all', 'forcedChoice': 'ddm.forced_choice', 'takingTurns': 'ddm.taking_turns', 'missingUnheard': 'ddm.missing_unheard', 'fromOnset': 'ddm.from_onset', 'playedUpTo': 'ddm.played_up_to', 'tippedAt': 'ddm.tipped_at', 'Lapse': '"lapse"', 'Trend': '"trend"', 'driftDiffusionWithTrend': 'ddm.drift_diffusion_with_trend', 'candidate': 'ddm.candidate', 'fixing': 'ddm.fixing', 'estimating': 'ddm.estimating', 'separatelyBy': 'ddm.separately_by', 'hearingNobody': 'ddm.hearing_nobody', 'fitTo': 'ddm.fit_to', 'histogram': 'ddm.histogram', 'survival': 'ddm.survival', 'layers': 'ddm.layers', 'relationsAsLayers': 'ddm.relations_as_layers', 'LayerWeight': 'ddm.layer_weight', 'changeLayer': 'ddm.change_layer', 'inLayer': 'ddm.in_layer', 'vary': 'ddm.vary', 'highest': 'ddm.highest', 'lowest': 'ddm.lowest', 'bestSources': 'ddm.best_sources', 'bestTargets': 'ddm.best_targets', 'tipping': 'tipping=', 'fitBoundary': 'fit_boundary=', 'sensitivity': 'sensitivity=', 'calibrate': 'calibrate=', 'recover': 'recover=', 'bounded': 'ddm.bounded', 'by': 'ddm.by', 'inGroup': 'ddm.in_group', 'against': 'ddm.against', 'TemporalEntropy': 'ddm.temporal_entropy', 'SpatialEntropy': 'ddm.spatial_entropy', 'Disagreement': 'ddm.disagreement', 'FinalDisagreement': 'ddm.final_disagreement', 'Consensus': 'ddm.consensus', 'ConsensusTime': 'ddm.consensus_time', 'PlusShare': 'ddm.plus_share', 'MinusShare': 'ddm.minus_share', 'SilentShare': 'ddm.silent_share', 'Reach': 'ddm.reach', 'PlusWins': 'ddm.plus_wins', 'MinusWins': 'ddm.minus_wins', 'EarlyConsensus': 'ddm.early_consensus', 'DelayedConsensus': 'ddm.delayed_consensus', 'PerturbedConsensus': 'ddm.perturbed_consensus', 'Polarisation': 'ddm.polarisation', 'Silent': 'ddm.silent', 'Unsettled': 'ddm.unsettled', 'Cascades': 'ddm.cascades', 'LargestCascade': 'ddm.largest_cascade', 'SignJumps': 'ddm.sign_jumps', 'atStep': 'ddm.at_step', 'NarrativeNames': '"narrative_names"', 'backing': 'ddm.backing', 'backingAt': 'ddm.backing_at', 'broadcastFor': 'ddm.broadcast_for', 'sourcesOf': 'ddm.sources_of', 'shareOf': 'ddm.share_of', 'wins': 'ddm.wins', 'regular': 'ddm.regular', 'smallWorld': 'ddm.small_world', 'scaleFree': 'ddm.scale_free', 'twoBlocks': 'ddm.two_blocks', 'erdosRenyi': 'ddm.erdos_renyi', 'lattice': 'ddm.lattice', 'torus': 'ddm.torus', 'complete': 'ddm.complete', 'blocks': 'ddm.blocks', 'shuffled': 'ddm.shuffled', 'file': 'ddm.file', 'readAs': 'ddm.read_as', 'header': 'ddm.header', 'separator': 'ddm.separator', 'columns': 'ddm.columns', 'largestComponent': 'ddm.largest_component', 'attributes': 'ddm.attributes', 'idColumn': 'ddm.id_column', 'idOffset': 'ddm.id_offset', 'idsWithin': 'ddm.ids_within', 'missingIds': 'ddm.missing_ids', 'sheet': 'ddm.sheet', 'twoMode': 'ddm.two_mode', 'relation': 'ddm.relation', 'weighted': 'ddm.weighted', 'windows': 'ddm.windows', 'timeColumn': 'ddm.time_column', 'timeUnit': 'ddm.time_unit', 'looped': 'ddm.looped', 'directed': 'ddm.directed', 'reversed': 'ddm.reversed', 'normalised': 'ddm.normalised', 'Network': '"network"', 'Dynamics': '"dynamics"', 'Agents': '"agents"', 'Degree': '"degree"', 'Commitment': '"commitment"', 'Plus': '"plus"', 'Minus': '"minus"', 'Threshold': '"threshold"', 'Decay': '"decay"', 'Noise': '"noise"', 'Bias': '"bias"', 'Discount': '"discount"', 'Conviction': '"conviction"', 'Transmission': '"transmission"', 'Recovery': '"recovery"', 'Quorum': '"quorum"', 'Activity': '"activity"', 'Schedule': '"schedule"', 'Attention': '"attention"', 'Feed': '"feed"', 'InitialStances': '"initial_stances"', 'InitialPlus': '"initial_plus"', 'InitialMinus': '"initial_minus"', 'Steps': '"steps"', 'Narratives': '"narratives"', 'Others': '"others"', 'Sources': '"sources"', 'Rewiring': '"rewiring"', 'Crossing': '"crossing"', 'Start': '"start"', 'Duration': '"duration"', 'Placement': '"placement"', 'Distance': '"distance"', 'everyone': 'ddm.everyone', 'betweenness': 'ddm.betweenness', 'pageRank': 'ddm.page_rank', 'coreNumber': 'ddm.core_number', 'top': 'ddm.top', 'topShare': 'ddm.top_share', 'exactRange': 'ddm.exact_range', 'withCount': 'ddm.with_count', 'reading': 'ddm.reading', 'perKey': 'ddm.per_key', 'average': 'ddm.average', 'GroupShare': 'ddm.group_share', 'driftDiffusion': 'ddm.drift_diffusion', 'voter': 'ddm.voter', 'sis': 'ddm.sis', 'sir': 'ddm.sir', 'weightsAsChances': 'ddm.weights_as_chances', 'majority': 'ddm.majority', 'complexContagion': 'ddm.complex_contagion', 'giving': 'ddm.giving', 'setting': 'ddm.setting', 'allAtOnce': 'ddm.all_at_once', 'inTurns': 'ddm.in_turns', 'randomFeed': 'ddm.random_feed', 'agreeingFeed': 'ddm.agreeing_feed', 'popularFeed': 'ddm.popular_feed', 'network': 'network=', 'agents': 'agents=', 'degree': 'degree=', 'sources': 'sources=', 'commitment': 'commitment=', 'threshold': 'threshold=', 'decay': 'decay=', 'noise': 'noise=', 'bias': 'bias=', 'steps': 'steps=', 'plus': 'ddm.plus', 'minus': 'ddm.minus', 'opposing': 'ddm.opposing', 'plusAt': 'ddm.plus_at', 'minusAt': 'ddm.minus_at', 'at': 'ddm.at', 'startingAt': 'ddm.starting_at', 'lasting': 'ddm.lasting', 'permanent': 'ddm.permanent', 'repeated': 'ddm.repeated', 'anywhere': 'ddm.anywhere', 'hubs': 'ddm.hubs', 'periphery': 'ddm.periphery', 'cluster': 'ddm.cluster', 'block': 'ddm.block', 'ids': 'ddm.ids', 'distance': 'ddm.distance', 'width': 'ddm.width', 'height': 'ddm.height', 'fontSize': 'ddm.font_size', 'perRow': 'ddm.per_row', 'caption': 'ddm.caption', 'titled': 'ddm.titled', 'xLabel': 'ddm.x_label', 'yLabel': 'ddm.y_label', 'colourLabel': 'ddm.colour_label', 'xNames': 'ddm.x_names', 'yNames': 'ddm.y_names', 'legend': 'ddm.legend', 'xLimits': 'ddm.x_limits', 'yLimits': 'ddm.y_limits', 'colourLimits': 'ddm.colour_limits', 'logX': 'ddm.log_x', 'logY': 'ddm.log_y', 'logColour': 'ddm.log_colour', 'colours': 'ddm.colours', 'standardErrors': 'ddm.standard_errors', 'quantiles': 'ddm.quantiles', 'band': 'ddm.band', 'addPoints': 'ddm.add_points', 'addLine': 'ddm.add_line', 'overlaid': 'ddm.overlaid', 'theory': 'ddm.theory', 'constant': 'ddm.constant', 'drawn': 'ddm.drawn', 'normal': 'ddm.normal', 'uniform': 'ddm.uniform', 'truncated': 'ddm.truncated', 'between': 'ddm.between', 'attribute': 'ddm.attribute', 'degreePlusOne': 'ddm.degree_plus_one', 'trees': 'ddm.trees', 'TreeDepth': 'ddm.tree_depth', 'Virality': 'ddm.virality', 'Offspring': 'ddm.offspring', 'inside': 'ddm.inside', 'among': 'ddm.among', 'having': 'ddm.having'}


class Quantity(Word):
    """What the words of this kind give."""

    def given(self, settings: Mapping[Any, Any]) -> Quantity:
        """The same quantity with some settings changed."""
        return given(settings, self)

    def in_arm(self, name: Any) -> Quantity:
        """The same quantity in one arm, or at any other swept value: `ddm.mean(ddm.reach).in_arm("deplatform")`."""
        return in_arm(name, self)

    def above(self, limit: float) -> Expectation:
        """Expects at least this value."""
        return above(limit, self)

    def below(self, limit: float) -> Expectation:
        """Expects at most this value."""
        return below(limit, self)

    def near(self, value: float, tolerance: float) -> Expectation:
        """Expects `value`, give or take `tolerance`."""
        return near(value, tolerance, self)

    def __rmul__(self, factor: float) -> Quantity:
        """A multiple of a quantity."""
        return Quantity('*', factor, self)

    __mul__ = __rmul__

    def __add__(self, right: Quantity) -> Quantity:
        """The sum of two quantities."""
        return Quantity('+', self, right)

    def __sub__(self, right: Quantity) -> Quantity:
        """The difference of two quantities."""
        return Quantity('-', self, right)


class Expectation(Word):
    """What the words of this kind give."""


class Metric(Word):
    """What the words of this kind give."""

    def mean(self) -> Quantity:
        """A metric's mean over runs, in each cell of the experiment."""
        return mean(self)

    def variance(self) -> Metric:
        """A metric's variance across runs, to use in place of its mean: `lines=[ddm.reach.variance()]`."""
        return variance(self)

    def quantile(self, share: float) -> Metric:
        """A metric's quantile across runs, to use in place of its mean: `ddm.consensus_time.quantile(0.5)` is the median."""
        return quantile(share, self)

    def binder(self, centre: float) -> Metric:
        """Binder's cumulant across runs, 1 − ⟨m⁴⟩ / 3⟨m²⟩², where m is the metric less `centre`: `ddm.plus_share.binder(0.5)`."""
        return binder(centre, self)

    def highest(self) -> Goal:
        """The goal of a search: as much of a metric as possible."""
        return highest(self)

    def lowest(self) -> Goal:
        """The goal of a search: as little of a metric as possible."""
        return lowest(self)

    def bounded(self, least: float, most: float) -> Metric:
        """States the range of your own metric, so that its intervals allow for rare runs at the ends: `.bounded(-1.0, 1.0)`. An end may be `infinity`."""
        return bounded(least, most, self)

    def by(self, attribute: str) -> Metric:
        """A metric for each value of an attribute or of a rule's label: `ddm.minus_share.by("party")`, or `ddm.by("block")`."""
        return by(attribute, self)

    def in_group(self, attribute: str, value: Hashable) -> Metric:
        """A metric in one group: `ddm.minus_share.in_group("party", "left")`, or `ddm.in_group("block", 0)`."""
        return in_group(attribute, value, self)

    def against(self, baseline: Any) -> Metric:
        """A metric's difference, run by run, from an arm or another swept value: `ddm.minus_share.against("nothing")`, `ddm.against(0.1)` or `ddm.against({"commitment": 0})`."""
        return against(baseline, self)

    def at_step(self, step: int) -> Metric:
        """A metric's value at one step: `ddm.disagreement.at_step(300)` is D(300)."""
        return at_step(step, self)

    def average(self) -> Metric:
        """The mean of the agents' values, as a metric of runs: `ddm.reading("recovered").average()`."""
        return average(self)


class Intervention(Word):
    """What the words of this kind give."""

    def from_step(self, step: int) -> Intervention:
        """The event's step, or the first at which a policy looks. Without it, 0."""
        return from_step(step, self)

    def for_steps(self, steps: int) -> Intervention:
        """The number of moves for which it holds. Without it, it holds for good."""
        return for_steps(steps, self)

    def in_layer(self, layer: str) -> Intervention:
        """Confines a removal, a cut or an addition of ties to one layer: `ddm.remove(ddm.top(5, ddm.hubs)).in_layer("online")`."""
        return in_layer(layer, self)


class Parameter(Word):
    """What the words of this kind give."""


class Answers(Word):
    """What the words of this kind give."""

    def with_column(self, column: str, heading: str) -> Answers:
        """Says which heading a column has: `ddm.with_column("step", "wave")`. An empty heading says that there is no such column."""
        return with_column(column, heading, self)

    def with_plus(self, value: Hashable) -> Answers:
        """Of the two values in the table's column of answers, this one is +1, and the other −1."""
        return with_plus(value, self)

    def with_people(self, path: str | os.PathLike[str] | pd.DataFrame) -> Answers:
        """A table that lists every person, with their attributes, and marks the bots. One whom the network lacks has no ties."""
        return with_people(path, self)

    def on_network(self, network: AnyNetwork) -> Answers:
        """All trials had this network, whose ids are the people's."""
        return on_network(network, self)

    def with_contacts(self, path: str | os.PathLike[str] | pd.DataFrame) -> Answers:
        """A table of who met whom: source and target, and optionally trial, step and weight."""
        return with_contacts(path, self)

    def all_hear_all(self) -> Answers:
        """Everybody heard everybody else in their trial."""
        return all_hear_all(self)

    def forced_choice(self) -> Answers:
        """People had to answer +1 or −1. One whose rule is silent repeats their last answer."""
        return forced_choice(self)

    def taking_turns(self) -> Answers:
        """A person moves only at the steps for which they have a row."""
        return taking_turns(self)

    def missing_unheard(self) -> Answers:
        """Others heard nothing of a missing answer. Without this, they heard the answer before it."""
        return missing_unheard(self)

    def from_onset(self) -> Answers:
        """Answers are fitted and simulated only from the step at which a bot first shows the bots' stance."""
        return from_onset(self)

    def played_up_to(self, step: int) -> Answers:
        """Trials went on to this step, or until all showed the bots' stance. Simulated ones then do the same."""
        return played_up_to(step, self)

    def tipped_at(self, share: float) -> Answers:
        """A trial has tipped if at least this share of its people ends at the bots' stance. Default 0.5."""
        return tipped_at(share, self)


class Dynamics(Word):
    """What the words of this kind give."""

    def candidate(self, name: str) -> Candidate:
        """A rule to fit, under a name. Its own settings and the lapse are estimated, whatever values it came with."""
        return candidate(name, self)

    def with_count(self, name: str) -> Dynamics:
        """Names the events that your rule counts: `.with_count("posts")`."""
        return with_count(name, self)

    def weights_as_chances(self) -> Dynamics:
        """`ddm.sis` or `ddm.sir` in which a tie of weight w transmits with chance p w: `ddm.sir(1.0, 1.0).weights_as_chances()`."""
        return weights_as_chances(self)

    def giving(self, parameter: AnyParameter, value: Trait | float) -> Dynamics:
        """A rule with a value for one of its settings: `ddm.complex_contagion(0.5).giving("quorum", ddm.uniform(0.0, 1.0))`."""
        return giving(parameter, value, self)


class Candidate(Word):
    """What the words of this kind give."""

    def fixing(self, settings: Mapping[Any, Any]) -> Candidate:
        """Holds settings at these values: `ddm.fixing({"decay": 0.01})`."""
        return fixing(settings, self)

    def estimating(self, ranges: Iterable[Variation] | Variation | Several) -> Candidate:
        """Estimates settings within these ranges: `ddm.estimating([ddm.vary("activity", 0.0, 1.0)])`."""
        return estimating(ranges, self)

    def separately_by(self, attribute: str, settings: Iterable[AnyParameter] | AnyParameter | Several) -> Candidate:
        """Estimates these settings for each value of an attribute of the people: `ddm.separately_by("sex", ["threshold"])`."""
        return separately_by(attribute, settings, self)

    def hearing_nobody(self) -> Candidate:
        """A control, in which every neighbour counts as silent. It shows what time alone explains."""
        return hearing_nobody(self)


class Network(Word):
    """What the words of this kind give."""

    def relations_as_layers(self) -> Network:
        """Makes a layer of each relation in a file. Put it after the words that say how to read the file."""
        return relations_as_layers(self)

    def shuffled(self) -> Network:
        """The same nodes and degrees, with the edges swapped at random anew in each run."""
        return shuffled(self)

    def read_as(self, format: Literal['detect', 'edge_list', 'adjacency_matrix', 'graph_ml', 'gexf', 'gml', 'pajek', 'matrix_market', 'adjacency_list', 'sif', 'node_link_json', 'ucinet_dl']) -> Network:
        """Reads the file in this format, whatever it looks like."""
        return read_as(format, self)

    def header(self, present: bool) -> Network:
        """Says whether the file's first row names its columns."""
        return header(present, self)

    def separator(self, character: str) -> Network:
        """Says what separates the file's columns."""
        return separator(character, self)

    def columns(self, source: str, target: str) -> Network:
        """Chooses the two columns that hold an edge's ends, by name or by number from "1"."""
        return columns(source, target, self)

    def largest_component(self) -> Network:
        """Keeps only the largest connected component."""
        return largest_component(self)

    def attributes(self, path: str | os.PathLike[str] | pd.DataFrame) -> Network:
        """Joins a table of node attributes by id."""
        return attributes(path, self)

    def id_column(self, name: str) -> Network:
        """Names the column of the attributes' table that holds the ids."""
        return id_column(name, self)

    def id_offset(self, offset: int) -> Network:
        """Adds a number to the ids of the attributes' table: `ddm.id_offset(1)` if they count from 0 and the network's from 1."""
        return id_offset(offset, self)

    def ids_within(self, column: str) -> Network:
        """Names the column with groups that each number their people apart: with `ddm.ids_within("class")`, 7 of A is "A/7"."""
        return ids_within(column, self)

    def missing_ids(self, codes: str) -> Network:
        """Gives the codes that stand for nobody in a table of edges or a survey: `ddm.missing_ids("-1,99")`."""
        return missing_ids(codes, self)

    def sheet(self, name: str) -> Network:
        """Chooses the sheet of a workbook, the file in a zip archive or the network in a Pajek project."""
        return sheet(name, self)

    def two_mode(self) -> Network:
        """Says that the two ends of the edges, or a matrix's rows and columns, are nodes of two kinds."""
        return two_mode(self)

    def relation(self, name: str) -> Network:
        """Keeps the ties of one relation, in a file that has several."""
        return relation(name, self)

    def weighted(self, column: str) -> Network:
        """Takes a file's weights from a column or an edge attribute. Repeated ties add up; a negative weight is distrust."""
        return weighted(column, self)

    def windows(self, length: float) -> Network:
        """Replays a list of contacts: each step hears one window of this length, in the file's unit or, for dates, seconds."""
        return windows(length, self)

    def time_column(self, name: str) -> Network:
        """Names the column or edge attribute with the times of the contacts."""
        return time_column(name, self)

    def time_unit(self, unit: str) -> Network:
        """Says what the times count: "ns", "us", "ms", "s", "min", "h", "d" or "date". `ddm.windows` then takes seconds."""
        return time_unit(unit, self)

    def looped(self) -> Network:
        """Starts the contacts again after their last window."""
        return looped(self)

    def directed(self) -> Network:
        """Keeps the direction of a file or a custom network: the tie a → b means that b hears a."""
        return directed(self)

    def reversed(self) -> Network:
        """With `ddm.directed`, turns each arc round: for lists of who follows or names whom."""
        return reversed(self)

    def normalised(self) -> Network:
        """Divides each agent's incoming weights by their absolute sum W. It applies to any network."""
        return normalised(self)


class Variation(Word):
    """What the words of this kind give."""


class Goal(Word):
    """What the words of this kind give."""


class Campaign(Word):
    """What the words of this kind give."""

    def launch(self) -> Intervention:
        """Starts a campaign, such as a correction. Its sources first show at the next step."""
        return launch(self)

    def at(self, placement: Placement) -> Campaign:
        """Places the sources. Without it, they are drawn uniformly."""
        return at(placement, self)

    def starting_at(self, step: int) -> Campaign:
        """The first forced step. Without it, 0."""
        return starting_at(step, self)

    def lasting(self, steps: int) -> Campaign:
        """This campaign's own τ, in place of the scenario's commitment."""
        return lasting(steps, self)

    def permanent(self) -> Campaign:
        """Zealots: forced until the end."""
        return permanent(self)

    def repeated(self, times: int, every: int) -> Campaign:
        """The same sources speak `times` times in all, starting `every` steps apart."""
        return repeated(times, every, self)

    def inside(self, group: Placement) -> Campaign:
        """The same choice, or the same campaign, within a group: `ddm.hubs.inside(ddm.block(0))`."""
        return inside(group, self)

    def among(self, attribute: str, value: Hashable) -> Campaign:
        """The same choice or campaign among the nodes whose attribute has this value: `ddm.hubs.among("party", "left")`."""
        return among(attribute, value, self)


class Placement(Word):
    """What the words of this kind give."""

    def remove(self) -> Intervention:
        """Their ties go, and from the next step they count in no share or disagreement."""
        return remove(self)

    def mute(self) -> Intervention:
        """They show silence from the next step, and go on hearing."""
        return mute(self)

    def change(self, parameter: AnyParameter, value: float) -> Intervention:
        """Gives them a value of a setting: `ddm.change("threshold", 12.0, ddm.everyone)`."""
        return change(parameter, value, self)

    def change_feed(self, feed: Feed) -> Intervention:
        """Gives them a feed, which counts where their `"attention"` is limited: `ddm.change_feed(ddm.agreeing_feed, ddm.everyone)`."""
        return change_feed(feed, self)

    def broadcast(self, evidence: float) -> Intervention:
        """Adds evidence to them at each move: for +1 if it is positive, and for −1 if negative."""
        return broadcast(evidence, self)

    def cut_between(self, count: int, from_: Placement) -> Intervention:
        """Cuts so many of the ties from one group to another, drawn at random."""
        return cut_between(count, from_, self)

    def add_between(self, count: int, from_: Placement) -> Intervention:
        """Adds so many new ties from one group to another, drawn at random."""
        return add_between(count, from_, self)

    def backing_at(self, narrative: str) -> Campaign:
        """These agents are forced to a narrative: `ddm.backing_at("satire", ddm.top(10, ddm.hubs))`."""
        return backing_at(narrative, self)

    def broadcast_for(self, narrative: str, evidence: float) -> Intervention:
        """Adds evidence for a narrative to these agents at each move: `ddm.broadcast_for("satire", 2.0, ddm.everyone)`."""
        return broadcast_for(narrative, evidence, self)

    def top(self, count: int) -> Placement:
        """So many agents: `ddm.top(20, ddm.hubs)`. Without an order, as in `ddm.top(20, ddm.anywhere)`, they are drawn at random."""
        return top(count, self)

    def top_share(self, share: float) -> Placement:
        """As `ddm.top`, for a share of all the network's agents. A share of 1 takes all of a group."""
        return top_share(share, self)

    def plus_at(self) -> Campaign:
        """These agents are forced to +1: `ddm.plus_at(ddm.top(10, ddm.hubs))`, or a whole group, as in `ddm.plus_at(ddm.block(0))`."""
        return plus_at(self)

    def minus_at(self) -> Campaign:
        """These agents are forced to −1: `ddm.minus_at(ddm.ids(["ann", "bo"]))`."""
        return minus_at(self)

    def inside(self, group: Placement) -> Placement:
        """The same choice, or the same campaign, within a group: `ddm.hubs.inside(ddm.block(0))`."""
        return inside(group, self)

    def among(self, attribute: str, value: Hashable) -> Placement:
        """The same choice or campaign among the nodes whose attribute has this value: `ddm.hubs.among("party", "left")`."""
        return among(attribute, value, self)


class Schedule(Word):
    """What the words of this kind give."""


class Feed(Word):
    """What the words of this kind give."""


class Band(Word):
    """What the words of this kind give."""


class Trait(PerAgent):
    """What the words of this kind give."""

    def truncated(self) -> Trait:
        """Draws again whenever a draw is invalid, such as a negative threshold."""
        return truncated(self)

    def between(self, low: float, high: float) -> Trait:
        """Draws again whenever a draw is outside these limits, or invalid."""
        return between(low, high, self)


AnyNetwork: TypeAlias = Network | Graph | Matrix | str | os.PathLike[str]
AnyParameter: TypeAlias = Parameter | Literal['events', 'arm', 'event_step', 'event_duration', 'event_count', 'event_share', 'event_targets', 'event_value', 'branch', 'lapse', 'trend', 'narrative_names', 'network', 'dynamics', 'agents', 'degree', 'commitment', 'plus', 'minus', 'threshold', 'decay', 'noise', 'bias', 'discount', 'conviction', 'transmission', 'recovery', 'quorum', 'activity', 'schedule', 'attention', 'feed', 'initial_stances', 'initial_plus', 'initial_minus', 'steps', 'narratives', 'others', 'sources', 'rewiring', 'crossing', 'start', 'duration', 'placement', 'distance']


def mean(metric: Metric) -> Quantity:
    """A metric's mean over runs, in each cell of the experiment."""
    return Quantity('mean', metric)


def given(settings: Mapping[Any, Any], quantity: Quantity) -> Quantity:
    """The same quantity with some settings changed."""
    return Quantity('given', as_settings(settings), quantity)


def in_arm(name: Any, quantity: Quantity) -> Quantity:
    """The same quantity in one arm, or at any other swept value: `ddm.mean(ddm.reach).in_arm("deplatform")`."""
    return Quantity('inArm', loose(name), quantity)


def above(limit: float, quantity: Quantity) -> Expectation:
    """Expects at least this value."""
    return Expectation('above', limit, quantity)


def below(limit: float, quantity: Quantity) -> Expectation:
    """Expects at most this value."""
    return Expectation('below', limit, quantity)


def near(value: float, tolerance: float, quantity: Quantity) -> Expectation:
    """Expects `value`, give or take `tolerance`."""
    return Expectation('near', value, tolerance, quantity)


def rising(quantities: Iterable[Quantity] | Quantity | Several) -> Several:
    """Expects each quantity to be below the next."""
    return Several('rising', each(same, quantities))


def all_of(expectations: Iterable[Expectation] | Expectation | Several) -> Expectation:
    """Expects all of these. The claim shows the one that comes closest to failing."""
    return Expectation('allOf', each(same, expectations))


def any_of(expectations: Iterable[Expectation] | Expectation | Several) -> Expectation:
    """Expects at least one of these. The claim shows the one that comes closest to holding."""
    return Expectation('anyOf', each(same, expectations))


def variance(metric: Metric) -> Metric:
    """A metric's variance across runs, to use in place of its mean: `lines=[ddm.reach.variance()]`."""
    return Metric('variance', metric)


def quantile(share: float, metric: Metric) -> Metric:
    """A metric's quantile across runs, to use in place of its mean: `ddm.consensus_time.quantile(0.5)` is the median."""
    return Metric('quantile', share, metric)


def binder(centre: float, metric: Metric) -> Metric:
    """Binder's cumulant across runs, 1 − ⟨m⁴⟩ / 3⟨m²⟩², where m is the metric less `centre`: `ddm.plus_share.binder(0.5)`."""
    return Metric('binder', centre, metric)


first_sharing: Metric = Metric('FirstSharing')
"""The step at which each agent first shares a stance, for `ddm.histogram` and `ddm.survival`."""


confidence: Metric = Metric('Confidence')
"""Each agent's confidence, for `ddm.histogram` and `ddm.average`: at the last step, or `ddm.confidence.at_step(50)`."""


def remove(agents: Placement) -> Intervention:
    """Their ties go, and from the next step they count in no share or disagreement."""
    return Intervention('remove', agents)


def mute(agents: Placement) -> Intervention:
    """They show silence from the next step, and go on hearing."""
    return Intervention('mute', agents)


def change(parameter: AnyParameter, value: float, agents: Placement) -> Intervention:
    """Gives them a value of a setting: `ddm.change("threshold", 12.0, ddm.everyone)`."""
    return Intervention('change', pascal(parameter), value, agents)


def change_feed(feed: Feed, agents: Placement) -> Intervention:
    """Gives them a feed, which counts where their `"attention"` is limited: `ddm.change_feed(ddm.agreeing_feed, ddm.everyone)`."""
    return Intervention('changeFeed', feed, agents)


def broadcast(evidence: float, agents: Placement) -> Intervention:
    """Adds evidence to them at each move: for +1 if it is positive, and for −1 if negative."""
    return Intervention('broadcast', evidence, agents)


def launch(campaign: Campaign) -> Intervention:
    """Starts a campaign, such as a correction. Its sources first show at the next step."""
    return Intervention('launch', campaign)


def cut_ties(ties: Iterable[tuple[Hashable, Hashable]] | Several) -> Intervention:
    """Cuts these ties, given by ids. In a directed network, the second stops hearing the first."""
    return Intervention('cutTies', each(lambda x: each_part(x, id_of, id_of), ties))


def add_ties(ties: Iterable[tuple[Hashable, Hashable]] | Several) -> Intervention:
    """Adds these ties, of weight 1, given by ids. In a directed network, the second hears the first."""
    return Intervention('addTies', each(lambda x: each_part(x, id_of, id_of), ties))


def cut_between(count: int, from_: Placement, towards: Placement) -> Intervention:
    """Cuts so many of the ties from one group to another, drawn at random."""
    return Intervention('cutBetween', count, from_, towards)


def add_between(count: int, from_: Placement, towards: Placement) -> Intervention:
    """Adds so many new ties from one group to another, drawn at random."""
    return Intervention('addBetween', count, from_, towards)


def from_step(step: int, event: Intervention) -> Intervention:
    """The event's step, or the first at which a policy looks. Without it, 0."""
    return Intervention('fromStep', step, event)


def for_steps(steps: int, event: Intervention) -> Intervention:
    """The number of moves for which it holds. Without it, it holds for good."""
    return Intervention('forSteps', steps, event)


def title(text: str) -> Line:
    """A sentence for the report and the figure's caption. Default: the name."""
    return Line('title', text)


def sweep(parameter: AnyParameter, values: Iterable[Any] | Several) -> Line:
    """Adds an axis to the grid: `ddm.sweep("commitment", [*range(0, 11)])`."""
    return Line('sweep', pascal(parameter), swept(parameter, values))


def together(parameter: AnyParameter, values: Iterable[Any] | Several) -> Line:
    """Moves a parameter in step with the sweep above, value for value."""
    return Line('together', pascal(parameter), swept(parameter, values))


def cells(cells: Iterable[Mapping[Any, Any]] | pd.DataFrame) -> Line:
    """Adds an axis of explicit cells: `cells=[{"commitment": 1, "plus": 0.02}, {"commitment": 8, "plus": 0.3}]`."""
    return Line('cells', as_cells(cells))


def runs(runs: int) -> Line:
    """R, the runs of each cell, 1 or more. Default 1024."""
    return Line('runs', runs)


def precision(metric: Metric, half_width: float, cap: int) -> Line:
    """Runs each cell until a metric's 95% interval has this half-width, or up to `cap` runs. It replaces `runs`."""
    return Line('precision', metric, half_width, cap)


def seed(seed: int) -> Line:
    """The seed of all random numbers, any whole number. Default 1."""
    return Line('seed', seed)


def engine(engine: Literal['fast', 'reference']) -> Line:
    """`"fast"`, the default, or `"reference"`."""
    return Line('engine', pascal(engine))


def classifier(classifier: Mapping[Literal['presence', 'victory', 'perturbation', 'delay_steps', 'delay', 'churn'], float]) -> Line:
    """Changes the rule that names behaviours: `classifier={"delay": 0.1}`."""
    return Line('classifier', pascal(classifier))


def measure(metrics: Iterable[Metric] | Metric | Several) -> Line:
    """Adds metrics to the summary. Those in figures and claims are added anyway."""
    return Line('measure', each(same, metrics))


def each_run() -> Line:
    """Writes runs.csv, with a row for each run."""
    return Line('eachRun')


def each_node() -> Line:
    """Writes nodes.csv and GraphML, with each node's entropy, chance of each final stance and time of first sharing."""
    return Line('eachNode')


def heatmaps(metrics: Iterable[Metric] | Metric | Several) -> Line:
    """Draws each metric over the first two sweeps. Further sweeps give further panels, on one colour scale."""
    return Line('heatmaps', each(same, metrics))


def phases() -> Line:
    """Draws the commonest behaviour over the first two sweeps."""
    return Line('phases')


def lines(metrics: Iterable[Metric] | Metric | Several) -> Line:
    """Draws each metric over the first sweep, with its interval. Further sweeps give further lines."""
    return Line('lines', each(same, metrics))


def scatter(x: Metric, y: Metric) -> Line:
    """Draws single runs on the plane of two metrics, coloured by behaviour, and writes runs.csv."""
    return Line('scatter', x, y)


def series(metrics: Iterable[Metric] | Metric | Several) -> Line:
    """Writes and draws metrics over time in every cell, with a 95% band."""
    return Line('series', each(same, metrics))


def trace(metric: Metric, cells: Iterable[Any] | Several) -> Line:
    """Writes and draws a metric over time in chosen cells, which heatmaps box: `ddm.trace(ddm.disagreement, [(1, 0.02), (8, 0.3)])`."""
    return Line('trace', metric, each(loose, cells))


def trajectory(run: int) -> Line:
    """Writes every agent's stance and confidence at every step of this run, in the traced cells or else the first."""
    return Line('trajectory', run)


def follow(run: int, id: Hashable) -> Line:
    """Draws one agent's confidence and stance in this run, in the traced cells or else the first: `ddm.follow(0, "17")`."""
    return Line('follow', run, id_of(id))


def replay(run: int) -> Line:
    """Plays this run on its network in the report, in the traced cells or else the first in each arm. Up to 2000 agents."""
    return Line('replay', run)


def examples() -> Line:
    """Finds and draws a run of each of the paper's four behaviours, in the traced cells or else the first."""
    return Line('examples')


def expect(name: str, statement: str, expectations: Iterable[Expectation] | Expectation | Several) -> Line:
    """States a claim, to hold in every cell: `ddm.expect("wins", "One source wins", [ddm.mean(ddm.plus_wins).above(0.9)])`."""
    return Line('expect', name, statement, each(same, expectations))


def remark(text: str) -> Line:
    """Adds an explanation to the claim above."""
    return Line('remark', text)


def answers(path: str | os.PathLike[str] | pd.DataFrame) -> Answers:
    """A table with a row for each trial, person and step, and the stance given then. The path is relative to the script."""
    return Answers('answers', as_file(path))


def adoptions(path: str | os.PathLike[str] | pd.DataFrame) -> Answers:
    """A table with a row for each person, and the period in which they adopted for good."""
    return Answers('adoptions', as_file(path))


def answers_of(name: str, rows: Iterable[tuple[str, str, int, int | None, Literal['person', 'unfitted', 'bot']]] | Several) -> Answers:
    """Answers that the script has made or read, each as trial, person, step, stance (None if missing) and kind."""
    return Answers('answersOf', name, each(lambda x: each_part(x, same, same, same, same, pascal), rows))


def with_column(column: str, heading: str, study: Answers) -> Answers:
    """Says which heading a column has: `ddm.with_column("step", "wave")`. An empty heading says that there is no such column."""
    return Answers('withColumn', column, heading, study)


def with_plus(value: Hashable, study: Answers) -> Answers:
    """Of the two values in the table's column of answers, this one is +1, and the other −1."""
    return Answers('withPlus', text_of(value), study)


def with_people(path: str | os.PathLike[str] | pd.DataFrame, study: Answers) -> Answers:
    """A table that lists every person, with their attributes, and marks the bots. One whom the network lacks has no ties."""
    return Answers('withPeople', as_file(path), study)


def on_network(network: AnyNetwork, study: Answers) -> Answers:
    """All trials had this network, whose ids are the people's."""
    return Answers('onNetwork', as_network(network), study)


def with_contacts(path: str | os.PathLike[str] | pd.DataFrame, study: Answers) -> Answers:
    """A table of who met whom: source and target, and optionally trial, step and weight."""
    return Answers('withContacts', as_file(path), study)


def all_hear_all(study: Answers) -> Answers:
    """Everybody heard everybody else in their trial."""
    return Answers('allHearAll', study)


def forced_choice(study: Answers) -> Answers:
    """People had to answer +1 or −1. One whose rule is silent repeats their last answer."""
    return Answers('forcedChoice', study)


def taking_turns(study: Answers) -> Answers:
    """A person moves only at the steps for which they have a row."""
    return Answers('takingTurns', study)


def missing_unheard(study: Answers) -> Answers:
    """Others heard nothing of a missing answer. Without this, they heard the answer before it."""
    return Answers('missingUnheard', study)


def from_onset(study: Answers) -> Answers:
    """Answers are fitted and simulated only from the step at which a bot first shows the bots' stance."""
    return Answers('fromOnset', study)


def played_up_to(step: int, study: Answers) -> Answers:
    """Trials went on to this step, or until all showed the bots' stance. Simulated ones then do the same."""
    return Answers('playedUpTo', step, study)


def tipped_at(share: float, study: Answers) -> Answers:
    """A trial has tipped if at least this share of its people ends at the bots' stance. Default 0.5."""
    return Answers('tippedAt', share, study)


drift_diffusion_with_trend: Dynamics = Dynamics('driftDiffusionWithTrend')
"""The paper's rule, in which an agent also gains κ times the change in its evidence since its last move."""


def candidate(name: str, rule: Dynamics) -> Candidate:
    """A rule to fit, under a name. Its own settings and the lapse are estimated, whatever values it came with."""
    return Candidate('candidate', name, rule)


def fixing(settings: Mapping[Any, Any], model: Candidate) -> Candidate:
    """Holds settings at these values: `ddm.fixing({"decay": 0.01})`."""
    return Candidate('fixing', as_settings(settings), model)


def estimating(ranges: Iterable[Variation] | Variation | Several, model: Candidate) -> Candidate:
    """Estimates settings within these ranges: `ddm.estimating([ddm.vary("activity", 0.0, 1.0)])`."""
    return Candidate('estimating', each(same, ranges), model)


def separately_by(attribute: str, settings: Iterable[AnyParameter] | AnyParameter | Several, model: Candidate) -> Candidate:
    """Estimates these settings for each value of an attribute of the people: `ddm.separately_by("sex", ["threshold"])`."""
    return Candidate('separatelyBy', attribute, each(pascal, settings), model)


def hearing_nobody(model: Candidate) -> Candidate:
    """A control, in which every neighbour counts as silent. It shows what time alone explains."""
    return Candidate('hearingNobody', model)


def fit_to(study: Answers, candidates: Iterable[Candidate] | Candidate | Several) -> Line:
    """Estimates each candidate's settings, scores it on trials that were held out, and simulates each trial `runs` times."""
    return Line('fitTo', study, each(same, candidates))


def histogram(metric: Metric, edges: Iterable[float] | Several) -> Line:
    """Writes and draws the share of runs, or of agents, between each two edges: `ddm.histogram(ddm.reach, [0.0, 0.5, 1.0])`."""
    return Line('histogram', metric, each(same, edges))


def survival(metric: Metric) -> Line:
    """Writes and draws the share of runs, or of agents, that still wait after each step: `ddm.survival(ddm.first_sharing)`. Those whose time never comes stay in the curve."""
    return Line('survival', metric)


def layers(named: Mapping[str, AnyNetwork] | Iterable[tuple[str, AnyNetwork]]) -> Network:
    """Named networks over the same agents: `ddm.layers([("work", ddm.file("work.csv")), ("home", ddm.small_world(100, 4))])`. Files are matched by id."""
    return Network('layers', as_layers(named))


def relations_as_layers(network: AnyNetwork) -> Network:
    """Makes a layer of each relation in a file. Put it after the words that say how to read the file."""
    return Network(*piped('relationsAsLayers', network))


def layer_weight(layer: str) -> Parameter:
    """What the weights of a layer's ties are multiplied by: `ddm.sweep(ddm.layer_weight("work"), [0.0, 0.5, 1.0])`. Default 1."""
    return Parameter('LayerWeight', layer)


def change_layer(layer: str, weight: float) -> Intervention:
    """Gives a layer another weight, for good or for a time: `ddm.change_layer("work", 0.0).from_step(10).for_steps(20)`."""
    return Intervention('changeLayer', layer, weight)


def in_layer(layer: str, event: Intervention) -> Intervention:
    """Confines a removal, a cut or an addition of ties to one layer: `ddm.remove(ddm.top(5, ddm.hubs)).in_layer("online")`."""
    return Intervention('inLayer', layer, event)


def vary(parameter: AnyParameter, low: float, high: float) -> Variation:
    """A range of a parameter, with both ends, for a method to draw from uniformly: `ddm.vary("decay", 0.005, 0.02)`."""
    return Variation('vary', pascal(parameter), low, high)


def highest(metric: Metric) -> Goal:
    """The goal of a search: as much of a metric as possible."""
    return Goal('highest', metric)


def lowest(metric: Metric) -> Goal:
    """The goal of a search: as little of a metric as possible."""
    return Goal('lowest', metric)


def best_sources(campaign: Campaign, goal: Goal) -> Line:
    """Searches for a further campaign's best sources: `ddm.best_sources(ddm.plus_at(ddm.top(3, ddm.anywhere)), ddm.highest(ddm.reach))`. With `.lasting(0)` on the campaign, it chooses who begins with that stance, as a cascade's seeds do."""
    return Line('bestSources', campaign, goal)


def best_targets(event: Intervention, goal: Goal) -> Line:
    """Searches for a further event's best agents: `ddm.best_targets(ddm.remove(ddm.top(5, ddm.anywhere)), ddm.lowest(ddm.minus_share))`."""
    return Line('bestTargets', event, goal)


def tipping(parameter: AnyParameter, range: tuple[float, float], metric: Metric, level: float) -> Line:
    """Finds where in a range a metric's mean crosses a level: `ddm.tipping("plus", (0.0, 0.5), ddm.early_consensus, 0.5)`. It costs about 18 times `runs`. A sweep traces the crossing along another parameter."""
    return Line('tipping', pascal(parameter), range, metric, level)


def fit_boundary(parameter: AnyParameter, range: tuple[float, float], metric: Metric, level: float) -> Line:
    """As `tipping`, and compares an exponential and a power law through the crossings along the first sweep."""
    return Line('fitBoundary', pascal(parameter), range, metric, level)


def sensitivity(metric: Metric, ranges: Iterable[Variation] | Variation | Several) -> Line:
    """Sobol indices of a metric's mean: `ddm.sensitivity(ddm.disagreement, [ddm.vary("commitment", 1, 10), ddm.vary("decay", 0.005, 0.02)])`. With k ranges, it costs 2 (k + 2) times `runs`."""
    return Line('sensitivity', metric, each(same, ranges))


def calibrate(path: str | os.PathLike[str] | pd.DataFrame, ranges: Iterable[Variation] | Variation | Several) -> Line:
    """Estimates parameters from a table of observed shares over time, relative to the script: `ddm.calibrate("observed.csv", [ddm.vary("commitment", 1, 10)])`. It costs 16 times `runs`."""
    return Line('calibrate', as_file(path), each(same, ranges))


def recover(truth: Mapping[Any, Any], ranges: Iterable[Variation] | Variation | Several) -> Line:
    """As `calibrate`, against one simulated run with known values: `ddm.recover({"commitment": 4}, [ddm.vary("commitment", 1, 10)])`."""
    return Line('recover', as_settings(truth), each(same, ranges))


def bounded(least: float, most: float, own: Metric) -> Metric:
    """States the range of your own metric, so that its intervals allow for rare runs at the ends: `.bounded(-1.0, 1.0)`. An end may be `infinity`."""
    return Metric('bounded', least, most, own)


def by(attribute: str, metric: Metric) -> Metric:
    """A metric for each value of an attribute or of a rule's label: `ddm.minus_share.by("party")`, or `ddm.by("block")`."""
    return Metric('by', attribute, metric)


def in_group(attribute: str, value: Hashable, metric: Metric) -> Metric:
    """A metric in one group: `ddm.minus_share.in_group("party", "left")`, or `ddm.in_group("block", 0)`."""
    return Metric('inGroup', attribute, text_of(value), metric)


def against(baseline: Any, metric: Metric) -> Metric:
    """A metric's difference, run by run, from an arm or another swept value: `ddm.minus_share.against("nothing")`, `ddm.against(0.1)` or `ddm.against({"commitment": 0})`."""
    return Metric('against', loose(baseline), metric)


temporal_entropy: Metric = Metric('TemporalEntropy')
"""X̄: the mean over agents of the entropy of the time spent at each stance, from 0 to 1."""


spatial_entropy: Metric = Metric('SpatialEntropy')
"""Ȳ, and Y(t) over time: the entropy of the shares of agents at each stance, from 0 to 1."""


disagreement: Metric = Metric('Disagreement')
"""D̄, and D(t) over time: disagreement along edges. 0 at consensus, 0.5 when all are silent."""


final_disagreement: Metric = Metric('FinalDisagreement')
"""D*: disagreement at the last step."""


consensus: Metric = Metric('Consensus')
"""1 if all agents end at one narrative."""


consensus_time: Metric = Metric('ConsensusTime')
"""The step from which consensus holds. Runs without one are counted as missing, and left out of the mean."""


plus_share: Metric = Metric('PlusShare')
"""The share of agents at +1: at the last step, or over time."""


minus_share: Metric = Metric('MinusShare')
"""The share of agents at −1: at the last step, or over time."""


silent_share: Metric = Metric('SilentShare')
"""The share of silent agents: at the last step, or over time."""


reach: Metric = Metric('Reach')
"""The share of agents who have shared at some step, sources included: by the last step, or over time."""


plus_wins: Metric = Metric('PlusWins')
"""1 if +1 ends with the classifier's `Victory` share of the free agents within reach, 95% by default."""


minus_wins: Metric = Metric('MinusWins')
"""1 if −1 ends with the classifier's `Victory` share of the free agents within reach, 95% by default."""


early_consensus: Metric = Metric('EarlyConsensus')
"""1 if one stance takes over soon, and unopposed."""


delayed_consensus: Metric = Metric('DelayedConsensus')
"""1 if one stance takes over after a long silence."""


perturbed_consensus: Metric = Metric('PerturbedConsensus')
"""1 if one stance takes over after the other has spread too."""


polarisation: Metric = Metric('Polarisation')
"""1 if both stances hold their ground to the end."""


silent: Metric = Metric('Silent')
"""1 if hardly anyone shares at the end."""


unsettled: Metric = Metric('Unsettled')
"""1 if the run fits no other behaviour."""


cascades: Metric = Metric('Cascades')
"""The number of connected groups that share one stance: at the last step, or over time."""


largest_cascade: Metric = Metric('LargestCascade')
"""The number of agents in the largest cascade: at the last step, or over time."""


sign_jumps: Metric = Metric('SignJumps')
"""Jumps from one narrative straight to another, for each agent and step."""


def at_step(step: int, metric: Metric) -> Metric:
    """A metric's value at one step: `ddm.disagreement.at_step(300)` is D(300)."""
    return Metric('atStep', step, metric)


def backing(narrative: str, share: float) -> Campaign:
    """This share of the agents, from 0 to 1, is forced to a narrative: `ddm.backing("satire", 0.1)`."""
    return Campaign('backing', narrative, share)


def backing_at(narrative: str, agents: Placement) -> Campaign:
    """These agents are forced to a narrative: `ddm.backing_at("satire", ddm.top(10, ddm.hubs))`."""
    return Campaign('backingAt', narrative, agents)


def broadcast_for(narrative: str, evidence: float, agents: Placement) -> Intervention:
    """Adds evidence for a narrative to these agents at each move: `ddm.broadcast_for("satire", 2.0, ddm.everyone)`."""
    return Intervention('broadcastFor', narrative, evidence, agents)


def sources_of(narrative: str) -> Parameter:
    """The share of agents that are sources of a narrative, to set or sweep: `ddm.sweep(ddm.sources_of("satire"), [0.0, 0.1])`."""
    return Parameter('sourcesOf', narrative)


def share_of(narrative: str) -> Metric:
    """The share of agents at a narrative: at the last step, or over time. It is 0 in a cell with fewer narratives."""
    return Metric('shareOf', narrative)


def wins(narrative: str) -> Metric:
    """1 if a narrative ends with the classifier's `Victory` share of the free agents within reach, 95% by default."""
    return Metric('wins', narrative)


def regular(agents: int, degree: int) -> Network:
    """rr: every agent has the same degree K. N × K must be even, and K below N."""
    return Network('regular', agents, degree)


def small_world(agents: int, degree: int) -> Network:
    """ws: Watts-Strogatz, of even degree K. Its `"rewiring"` η is 0.1."""
    return Network('smallWorld', agents, degree)


def scale_free(agents: int, degree: int) -> Network:
    """ba: Barabási-Albert, of even mean degree K."""
    return Network('scaleFree', agents, degree)


def two_blocks(agents: int, degree: int) -> Network:
    """sbm: a regular half (block 0) and a scale-free half (block 1). Its `"crossing"` λ is K / 10N."""
    return Network('twoBlocks', agents, degree)


def erdos_renyi(agents: int, degree: float) -> Network:
    """er: Erdős-Rényi, of this mean degree."""
    return Network('erdosRenyi', agents, degree)


def lattice(rows: int, columns: int) -> Network:
    """A square lattice with borders, numbered row by row."""
    return Network('lattice', rows, columns)


def torus(rows: int, columns: int) -> Network:
    """A square lattice whose borders wrap round."""
    return Network('torus', rows, columns)


def complete(agents: int) -> Network:
    """Every pair is joined."""
    return Network('complete', agents)


def blocks(parts: Iterable[AnyNetwork] | AnyNetwork | Several, crossing: float) -> Network:
    """Networks side by side, each pair of nodes from two of them joined with the chance `crossing`."""
    return Network('blocks', each(as_network, parts), crossing)


def shuffled(network: AnyNetwork) -> Network:
    """The same nodes and degrees, with the edges swapped at random anew in each run."""
    return Network(*piped('shuffled', network))


def file(path: str | os.PathLike[str] | pd.DataFrame) -> Network:
    """A network file in any known format, relative to the script."""
    return Network('file', as_file(path))


def read_as(format: Literal['detect', 'edge_list', 'adjacency_matrix', 'graph_ml', 'gexf', 'gml', 'pajek', 'matrix_market', 'adjacency_list', 'sif', 'node_link_json', 'ucinet_dl'], network: AnyNetwork) -> Network:
    """Reads the file in this format, whatever it looks like."""
    return Network(*piped('readAs', pascal(format), network))


def header(present: bool, network: AnyNetwork) -> Network:
    """Says whether the file's first row names its columns."""
    return Network(*piped('header', present, network))


def separator(character: str, network: AnyNetwork) -> Network:
    """Says what separates the file's columns."""
    return Network(*piped('separator', character, network))


def columns(source: str, target: str, network: AnyNetwork) -> Network:
    """Chooses the two columns that hold an edge's ends, by name or by number from "1"."""
    return Network(*piped('columns', source, target, network))


def largest_component(network: AnyNetwork) -> Network:
    """Keeps only the largest connected component."""
    return Network(*piped('largestComponent', network))


def attributes(path: str | os.PathLike[str] | pd.DataFrame, network: AnyNetwork) -> Network:
    """Joins a table of node attributes by id."""
    return Network(*piped('attributes', as_file(path), network))


def id_column(name: str, network: AnyNetwork) -> Network:
    """Names the column of the attributes' table that holds the ids."""
    return Network(*piped('idColumn', name, network))


def id_offset(offset: int, network: AnyNetwork) -> Network:
    """Adds a number to the ids of the attributes' table: `ddm.id_offset(1)` if they count from 0 and the network's from 1."""
    return Network(*piped('idOffset', offset, network))


def ids_within(column: str, network: AnyNetwork) -> Network:
    """Names the column with groups that each number their people apart: with `ddm.ids_within("class")`, 7 of A is "A/7"."""
    return Network(*piped('idsWithin', column, network))


def missing_ids(codes: str, network: AnyNetwork) -> Network:
    """Gives the codes that stand for nobody in a table of edges or a survey: `ddm.missing_ids("-1,99")`."""
    return Network(*piped('missingIds', codes, network))


def sheet(name: str, network: AnyNetwork) -> Network:
    """Chooses the sheet of a workbook, the file in a zip archive or the network in a Pajek project."""
    return Network(*piped('sheet', name, network))


def two_mode(network: AnyNetwork) -> Network:
    """Says that the two ends of the edges, or a matrix's rows and columns, are nodes of two kinds."""
    return Network(*piped('twoMode', network))


def relation(name: str, network: AnyNetwork) -> Network:
    """Keeps the ties of one relation, in a file that has several."""
    return Network(*piped('relation', name, network))


def weighted(column: str, network: AnyNetwork) -> Network:
    """Takes a file's weights from a column or an edge attribute. Repeated ties add up; a negative weight is distrust."""
    return Network(*piped('weighted', column, network))


def windows(length: float, network: AnyNetwork) -> Network:
    """Replays a list of contacts: each step hears one window of this length, in the file's unit or, for dates, seconds."""
    return Network(*piped('windows', length, network))


def time_column(name: str, network: AnyNetwork) -> Network:
    """Names the column or edge attribute with the times of the contacts."""
    return Network(*piped('timeColumn', name, network))


def time_unit(unit: str, network: AnyNetwork) -> Network:
    """Says what the times count: "ns", "us", "ms", "s", "min", "h", "d" or "date". `ddm.windows` then takes seconds."""
    return Network(*piped('timeUnit', unit, network))


def looped(network: AnyNetwork) -> Network:
    """Starts the contacts again after their last window."""
    return Network(*piped('looped', network))


def directed(network: AnyNetwork) -> Network:
    """Keeps the direction of a file or a custom network: the tie a → b means that b hears a."""
    return Network(*piped('directed', network))


def reversed(network: AnyNetwork) -> Network:
    """With `ddm.directed`, turns each arc round: for lists of who follows or names whom."""
    return Network(*piped('reversed', network))


def normalised(network: AnyNetwork) -> Network:
    """Divides each agent's incoming weights by their absolute sum W. It applies to any network."""
    return Network(*piped('normalised', network))


everyone: Placement = Placement('everyone')
"""All agents, for an event."""


betweenness: Placement = Placement('betweenness')
"""Those on the most shortest paths."""


page_rank: Placement = Placement('pageRank')
"""The highest PageRank, which passes from each agent to those whom it hears."""


core_number: Placement = Placement('coreNumber')
"""The highest core numbers: the deepest in the network's dense heart."""


def top(count: int, placement: Placement) -> Placement:
    """So many agents: `ddm.top(20, ddm.hubs)`. Without an order, as in `ddm.top(20, ddm.anywhere)`, they are drawn at random."""
    return Placement('top', count, placement)


def top_share(share: float, placement: Placement) -> Placement:
    """As `ddm.top`, for a share of all the network's agents. A share of 1 takes all of a group."""
    return Placement('topShare', share, placement)


def exact_range(first: float, step: float, last: float) -> Several:
    """`first`, `first + step` and so on up to `last`, counted in decimal: 0.06 is 0.06, and the last point is kept."""
    return Several('exactRange', first, step, last)


def with_count(name: str, own: Dynamics) -> Dynamics:
    """Names the events that your rule counts: `.with_count("posts")`."""
    return Dynamics('withCount', name, own)


def reading(name: str) -> Metric:
    """Each agent's value of a number that the rule names, for `ddm.average` and `ddm.histogram`: `ddm.reading("recovered")`."""
    return Metric('reading', name)


def per_key(name: str) -> Metric:
    """How often the rule counted each key in a run, for `ddm.average`, `ddm.histogram` and `ddm.survival`: `ddm.per_key("posts")`."""
    return Metric('perKey', name)


def average(metric: Metric) -> Metric:
    """The mean of the agents' values, as a metric of runs: `ddm.reading("recovered").average()`."""
    return Metric('average', metric)


group_share: Metric = Metric('GroupShare')
"""The share of all agents who are in a group, at the last step or over time: `ddm.group_share.by("compartment")`."""


drift_diffusion: Dynamics = Dynamics('driftDiffusion')
"""The paper's rule: agents gather evidence, and share once their confidence passes a threshold."""


voter: Dynamics = Dynamics('voter')
"""Each agent copies one neighbour, drawn by weight."""


def sis(transmission: float, recovery: float) -> Dynamics:
    """An epidemic in which those who fall silent may share again."""
    return Dynamics('sis', transmission, recovery)


def sir(transmission: float, recovery: float) -> Dynamics:
    """An epidemic in which those who fall silent never share again. With a recovery of 1, the independent cascade."""
    return Dynamics('sir', transmission, recovery)


def weights_as_chances(epidemic: Dynamics) -> Dynamics:
    """`ddm.sis` or `ddm.sir` in which a tie of weight w transmits with chance p w: `ddm.sir(1.0, 1.0).weights_as_chances()`."""
    return Dynamics('weightsAsChances', epidemic)


def majority(quorum: float) -> Dynamics:
    """Each agent takes the better backed stance, if that has this share of its ties, and is otherwise silent."""
    return Dynamics('majority', quorum)


def complex_contagion(quorum: float) -> Dynamics:
    """The threshold model: as `ddm.majority`, but only silent agents move."""
    return Dynamics('complexContagion', quorum)


def giving(parameter: AnyParameter, value: Trait | float, dynamics: Dynamics) -> Dynamics:
    """A rule with a value for one of its settings: `ddm.complex_contagion(0.5).giving("quorum", ddm.uniform(0.0, 1.0))`."""
    return Dynamics('giving', pascal(parameter), as_trait(value), dynamics)


def setting(name: str, usual: float) -> Parameter:
    """A setting for a rule of your own, with its default. It can be set and swept, and may differ between agents."""
    return Parameter('setting', name, usual)


all_at_once: Schedule = Schedule('allAtOnce')
"""The schedule `together`: all agents move from what they heard at the step before."""


in_turns: Schedule = Schedule('inTurns')
"""The schedule `turns`: a step is N turns, each of an agent drawn at random, who hears what is shown just then."""


random_feed: Feed = Feed('randomFeed')
"""The feed in which all who share are equally likely to be heard."""


agreeing_feed: Feed = Feed('agreeingFeed')
"""The feed in which those who show the agent's own stance come first."""


popular_feed: Feed = Feed('popularFeed')
"""The feed in which those with the most listeners come first."""


def plus(share: float) -> Campaign:
    """ζ⁺: this share of the agents, from 0 to 1, is forced to +1."""
    return Campaign('plus', share)


def minus(share: float) -> Campaign:
    """ζ⁻: this share of the agents, from 0 to 1, is forced to −1."""
    return Campaign('minus', share)


def opposing(share: float) -> Several:
    """ζ⁺ = ζ⁻: two equal campaigns, each with this share, from 0 to 0.5."""
    return Several('opposing', share)


def plus_at(agents: Placement) -> Campaign:
    """These agents are forced to +1: `ddm.plus_at(ddm.top(10, ddm.hubs))`, or a whole group, as in `ddm.plus_at(ddm.block(0))`."""
    return Campaign('plusAt', agents)


def minus_at(agents: Placement) -> Campaign:
    """These agents are forced to −1: `ddm.minus_at(ddm.ids(["ann", "bo"]))`."""
    return Campaign('minusAt', agents)


def at(placement: Placement, campaign: Campaign) -> Campaign:
    """Places the sources. Without it, they are drawn uniformly."""
    return Campaign('at', placement, campaign)


def starting_at(step: int, campaign: Campaign) -> Campaign:
    """The first forced step. Without it, 0."""
    return Campaign('startingAt', step, campaign)


def lasting(steps: int, campaign: Campaign) -> Campaign:
    """This campaign's own τ, in place of the scenario's commitment."""
    return Campaign('lasting', steps, campaign)


def permanent(campaign: Campaign) -> Campaign:
    """Zealots: forced until the end."""
    return Campaign('permanent', campaign)


def repeated(times: int, every: int, campaign: Campaign) -> Campaign:
    """The same sources speak `times` times in all, starting `every` steps apart."""
    return Campaign('repeated', times, every, campaign)


anywhere: Placement = Placement('anywhere')
"""Uniformly among all agents, as in the paper."""


hubs: Placement = Placement('hubs')
"""The highest degrees."""


periphery: Placement = Placement('periphery')
"""The lowest degrees."""


cluster: Placement = Placement('cluster')
"""A random agent and those nearest to it."""


def block(index: int) -> Placement:
    """Uniformly within one block, counted from 0."""
    return Placement('block', index)


def ids(names: Iterable[Hashable] | Several) -> Placement:
    """Exactly these nodes, as texts or numbers, whatever the campaign's share."""
    return Placement('ids', each(id_of, names))


def distance(edges: int) -> Placement:
    """Uniformly among the agents this many edges from the nearest source of the other campaigns."""
    return Placement('distance', edges)


def width(millimetres: float) -> Line:
    """The figure's width in millimetres: `ddm.width(180)`."""
    return Line('width', millimetres)


def height(millimetres: float) -> Line:
    """The figure's height in millimetres. Without it, the panels keep their shape."""
    return Line('height', millimetres)


def font_size(points: float) -> Line:
    """The size of all text, in points. Default 8 with a `ddm.width`, and 9 without."""
    return Line('fontSize', points)


def per_row(panels: int) -> Line:
    """How many panels stand side by side."""
    return Line('perRow', panels)


def caption(text: str) -> Line:
    """The figure's caption in the report."""
    return Line('caption', text)


def titled(text: str) -> Line:
    """The title over each panel. "" leaves none."""
    return Line('titled', text)


def x_label(text: str) -> Line:
    """The label of the horizontal axis."""
    return Line('xLabel', text)


def y_label(text: str) -> Line:
    """The label of the upright axis."""
    return Line('yLabel', text)


def colour_label(text: str) -> Line:
    """The label of a heatmap's colour bar."""
    return Line('colourLabel', text)


def x_names(given: Iterable[str] | Several) -> Line:
    """New names along a horizontal axis of names, or for a map's columns."""
    return Line('xNames', each(same, given))


def y_names(given: Iterable[str] | Several) -> Line:
    """New names for a map's rows, from the bottom."""
    return Line('yNames', each(same, given))


def legend(given: Iterable[str] | Several) -> Line:
    """New names for a legend's entries, in order. `ddm.legend([])` hides it."""
    return Line('legend', each(same, given))


def x_limits(low: float, high: float) -> Line:
    """The ends of the horizontal axis: `ddm.x_limits(0, 500)`. A map keeps the columns between them."""
    return Line('xLimits', low, high)


def y_limits(low: float, high: float) -> Line:
    """The ends of the upright axis. A map keeps the rows between them."""
    return Line('yLimits', low, high)


def colour_limits(low: float, high: float) -> Line:
    """The ends of a heatmap's colour scale. Values beyond them take the end's colour."""
    return Line('colourLimits', low, high)


def log_x() -> Line:
    """A logarithmic horizontal axis. Values of 0 or less are left out, with a note."""
    return Line('logX')


def log_y() -> Line:
    """A logarithmic upright axis. Values of 0 or less are left out, with a note."""
    return Line('logY')


def log_colour() -> Line:
    """A logarithmic colour scale for a heatmap. Cells of 0 or less are grey, with a note."""
    return Line('logColour')


def colours(given: Iterable[str] | Several) -> Line:
    """The colours of curves or categories in turn, or of a heatmap from low to high: `ddm.colours(["navy", "#d95319"])`."""
    return Line('colours', each(same, given))


def standard_errors(count: float) -> Band:
    """A band of the mean plus and minus so many standard errors: `ddm.band(ddm.standard_errors(1))`."""
    return Band('standardErrors', count)


def quantiles(low: float, high: float) -> Band:
    """A band between two quantiles of the runs: `ddm.band(ddm.quantiles(0.1, 0.9))` holds the middle 80% of them."""
    return Band('quantiles', low, high)


def band(shown: Band) -> Line:
    """What the bands of `lines`, `series` and `trace` show, in place of the mean's 95% interval."""
    return Line('band', shown)


def add_points(name: str, points: Iterable[tuple[float, float]] | Several) -> Line:
    """Draws your own points over each panel of curves: `ddm.add_points("observed", [(1.0, 0.2), (2.0, 0.5)])`."""
    return Line('addPoints', name, each(same, points))


def add_line(name: str, points: Iterable[tuple[float, float]] | Several) -> Line:
    """Draws a line through your own points over each panel of curves: `ddm.add_line("exact", [(0.0, 0.2), (9.0, 0.2)])`."""
    return Line('addLine', name, each(same, points))


def overlaid() -> Line:
    """Joins the panels of curves that have the same horizontal axis, such as several metrics of `lines`."""
    return Line('overlaid')


def theory() -> Line:
    """Lays what theory predicts over the curves and maps, and adds its columns to the summary and the series. A value is empty, with a note, wherever no theory was checked."""
    return Line('theory')


def constant(value: float) -> Trait:
    """The same value for all agents, for a list of traits: `[ddm.constant(5.0), ddm.degree_plus_one]`."""
    return Trait('constant', value)


def drawn(distribution: Mapping[str, Any]) -> Trait:
    """An independent draw from any MathNet distribution, for each agent and each run."""
    return Trait('drawn', pascal(distribution))


def normal(mean: float, deviation: float) -> Trait:
    """Normal draws. With a deviation of 0, all agents have the mean."""
    return Trait('normal', mean, deviation)


def uniform(low: float, high: float) -> Trait:
    """Uniform draws from `low` to `high`."""
    return Trait('uniform', low, high)


def truncated(distribution: Trait | float) -> Trait:
    """Draws again whenever a draw is invalid, such as a negative threshold."""
    return Trait('truncated', as_trait(distribution))


def between(low: float, high: float, distribution: Trait | float) -> Trait:
    """Draws again whenever a draw is outside these limits, or invalid."""
    return Trait('between', low, high, as_trait(distribution))


def attribute(name: str) -> Trait:
    """A numeric node attribute of the network's file."""
    return Trait('attribute', name)


degree_plus_one: Trait = Trait('degreePlusOne')
"""Each agent's own degree + 1: the threshold that keeps hubs from jumping between signs."""


def trees(run: int) -> Line:
    """Writes and draws who moved whom in this run, in the traced cells or else the first twelve."""
    return Line('trees', run)


tree_depth: Metric = Metric('TreeDepth')
"""The most generations between a root and an agent in any tree of influence."""


virality: Metric = Metric('Virality')
"""Structural virality: the mean distance between two nodes of the largest tree of influence."""


offspring: Metric = Metric('Offspring')
"""The number of agents whom each agent moved to a stance, for `ddm.histogram`."""


@overload
def inside(group: Placement, placement: Placement) -> Placement: ...
@overload
def inside(group: Placement, placement: Campaign) -> Campaign: ...
def inside(group: Placement, placement: Word) -> Word:
    """The same choice, or the same campaign, within a group: `ddm.hubs.inside(ddm.block(0))`."""
    return (Campaign if isinstance(placement, Campaign) else Placement)('inside', group, placement)


@overload
def among(attribute: str, value: Hashable, placement: Placement) -> Placement: ...
@overload
def among(attribute: str, value: Hashable, placement: Campaign) -> Campaign: ...
def among(attribute: str, value: Hashable, placement: Word) -> Word:
    """The same choice or campaign among the nodes whose attribute has this value: `ddm.hubs.among("party", "left")`."""
    return (Campaign if isinstance(placement, Campaign) else Placement)('among', attribute, sought(value), placement)


def having(attribute: str, value: Hashable) -> Placement:
    """Uniformly among the nodes whose attribute has this value: a text, or a number."""
    return Placement('having', attribute, sought(value))


def ceil(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.ceil`."""
    return Symbol('ceil', x)


def cos(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.cos`."""
    return Symbol('cos', x)


def exp(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.exp`."""
    return Symbol('exp', x)


def floor(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.floor`."""
    return Symbol('floor', x)


def log(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.log`."""
    return Symbol('log', x)


def sign(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.sign`."""
    return Symbol('sign', x)


def sin(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.sin`."""
    return Symbol('sin', x)


def sqrt(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.sqrt`."""
    return Symbol('sqrt', x)


def tanh(x: Symbol | float) -> Symbol:
    """In a rule: as `numpy.tanh`."""
    return Symbol('tanh', x)


def study(
    *more: Line,
    network: AnyNetwork | None = None,
    agents: int | None = None,
    degree: float | None = None,
    sources: Iterable[Campaign] | Campaign | Several | None = None,
    commitment: int | None = None,
    threshold: Trait | float | None = None,
    decay: Trait | float | None = None,
    noise: Trait | float | None = None,
    bias: Trait | float | None = None,
    steps: int | None = None,
    events: Iterable[Intervention] | Intervention | Several | None = None,
    arm: tuple[str, Iterable[Intervention] | Intervention | Several] | None = None,
    event_step: int | None = None,
    event_duration: int | None = None,
    event_count: int | None = None,
    event_share: float | None = None,
    event_targets: Placement | None = None,
    event_value: float | None = None,
    branch: tuple[str, Iterable[Intervention] | Intervention | Several] | None = None,
    lapse: float | Trait | None = None,
    trend: float | Trait | None = None,
    narrative_names: Iterable[str] | Several | None = None,
    dynamics: Dynamics | None = None,
    plus: float | None = None,
    minus: float | None = None,
    discount: float | Trait | None = None,
    conviction: float | Trait | None = None,
    transmission: float | Trait | None = None,
    recovery: float | Trait | None = None,
    quorum: float | Trait | None = None,
    activity: float | Trait | None = None,
    schedule: Schedule | None = None,
    attention: float | Trait | None = None,
    feed: Feed | None = None,
    initial_stances: Iterable[Campaign] | Campaign | Several | None = None,
    initial_plus: float | None = None,
    initial_minus: float | None = None,
    narratives: int | None = None,
    others: float | None = None,
    rewiring: float | None = None,
    crossing: float | None = None,
    start: int | None = None,
    duration: int | None = None,
    placement: Placement | None = None,
    distance: int | None = None,
    set: Mapping[Any, Any] | None = None,
    title: str | None = None,
    sweep: Mapping[Any, Iterable[Any] | Several] | None = None,
    together: Mapping[Any, Iterable[Any] | Several] | None = None,
    cells: Iterable[Mapping[Any, Any]] | pd.DataFrame | None = None,
    arms: Mapping[str, Iterable[Intervention]] | None = None,
    runs: int | None = None,
    precision: tuple[Metric, float, int] | None = None,
    seed: int | None = None,
    engine: Literal['fast', 'reference'] | None = None,
    classifier: Mapping[Literal['presence', 'victory', 'perturbation', 'delay_steps', 'delay', 'churn'], float] | None = None,
    measure: Iterable[Metric] | Metric | Several | None = None,
    each_run: bool | None = None,
    each_node: bool | None = None,
    heatmaps: Iterable[Metric] | Metric | Several | None = None,
    phases: bool | None = None,
    lines: Iterable[Metric] | Metric | Several | None = None,
    scatter: tuple[Metric, Metric] | None = None,
    series: Iterable[Metric] | Metric | Several | None = None,
    trace: tuple[Metric, Iterable[Any] | Several] | None = None,
    trajectory: int | None = None,
    follow: tuple[int, Hashable] | None = None,
    replay: int | None = None,
    examples: bool | None = None,
    expect: tuple[str, str, Iterable[Expectation] | Expectation | Several] | None = None,
    remark: str | None = None,
    fit_to: tuple[Answers, Iterable[Candidate] | Candidate | Several] | None = None,
    histogram: tuple[Metric, Iterable[float] | Several] | None = None,
    survival: Metric | None = None,
    best_sources: tuple[Campaign, Goal] | None = None,
    best_targets: tuple[Intervention, Goal] | None = None,
    tipping: tuple[AnyParameter, tuple[float, float], Metric, float] | None = None,
    fit_boundary: tuple[AnyParameter, tuple[float, float], Metric, float] | None = None,
    sensitivity: tuple[Metric, Iterable[Variation] | Variation | Several] | None = None,
    calibrate: tuple[str | os.PathLike[str] | pd.DataFrame, Iterable[Variation] | Variation | Several] | None = None,
    recover: tuple[Mapping[Any, Any], Iterable[Variation] | Variation | Several] | None = None,
    width: float | None = None,
    height: float | None = None,
    font_size: float | None = None,
    per_row: int | None = None,
    caption: str | None = None,
    titled: str | None = None,
    x_label: str | None = None,
    y_label: str | None = None,
    colour_label: str | None = None,
    x_names: Iterable[str] | Several | None = None,
    y_names: Iterable[str] | Several | None = None,
    legend: Iterable[str] | Several | None = None,
    x_limits: tuple[float, float] | None = None,
    y_limits: tuple[float, float] | None = None,
    colour_limits: tuple[float, float] | None = None,
    log_x: bool | None = None,
    log_y: bool | None = None,
    log_colour: bool | None = None,
    colours: Iterable[str] | Several | None = None,
    band: Band | None = None,
    add_points: tuple[str, Iterable[tuple[float, float]] | Several] | None = None,
    add_line: tuple[str, Iterable[tuple[float, float]] | Several] | None = None,
    overlaid: bool | None = None,
    theory: bool | None = None,
    trees: int | None = None,
    name: str = "study",
    threads: int | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Study:
    """Declares a study. Whatever is left out has the paper's value.

    Parameters
    ----------
    *more
        Further lines, such as `ddm.tipping(…)` or `ddm.expect(…)`. They follow those given by keyword.
    network
        The network. Default: `ddm.regular(100, 4)`.
    agents
        N, the size of a generated network. Default 100.
    degree
        K, the degree of a generated network, below N. Default 4.
    sources
        The campaigns: `ddm.opposing(0.3)`, or a list such as `[ddm.plus(0.02)]`. Default: none.
    commitment
        τ: sources are forced at steps 0 to τ, and 0 means no sources. Below T. Default 0.
    threshold
        ρ, above 0: a number, or a trait such as `ddm.degree_plus_one`. Default: the network's degree + 1.
    decay
        δ, from 0 to 1: a number, or a trait such as `ddm.uniform(0.0, 0.02)`. Default 0.01.
    noise
        σ, 0 or more: a number, or a trait. Default 0.2.
    bias
        β, of either sign: a number, or a trait such as `ddm.normal(0.0, 1.0)`. Default 0.
    steps
        T, the horizon, 1 or more. Default 3000.
    events
        The events and policies of a scenario. Default: none.
    arm
        Named alternatives, each of which adds its events: `ddm.sweep("arm", [("nothing", []), ("mute", [ddm.mute(ddm.top(5, ddm.hubs))])])`.
    event_step
        The step of every event.
    event_duration
        The duration of every event that can have one.
    event_count
        The number of agents, or of ties, that every event acts on.
    event_share
        The share of all agents that every event acts on.
    event_targets
        How every event chooses its agents. Their number stays.
    event_value
        The evidence of every `ddm.broadcast`, and the value of every `ddm.change`.
    branch
        As `"arm"`, but added in its turn, so that an `"event_step"` or the like before it leaves these events alone.
    lapse
        ε, the chance that a person's answer is a guess. Only fits read it, and they estimate it unless it is fixed.
    trend
        κ, the weight of the change in the evidence, in `ddm.drift_diffusion_with_trend`.
    narrative_names
        The narratives' names, and so their number: `narrative_names=["rumour", "correction", "satire"]`.
    dynamics
        The rule by which agents change their stance. Default: `ddm.drift_diffusion`.
    plus
        ζ⁺, the share of agents that are sources of +1. Default 0.
    minus
        ζ⁻, the share of agents that are sources of −1. Default 0.
    discount
        γ, confirmation bias: the share of the evidence against its stance that an agent ignores. Default 0.
    conviction
        The size of the confidence with which a starting stance is held. Default: twice the threshold.
    transmission
        p of `ddm.sis` and `ddm.sir`: the chance that one sharing neighbour passes its stance on in a step.
    recovery
        r of `ddm.sis` and `ddm.sir`: the chance that a sharing agent falls silent in a step.
    quorum
        θ of `ddm.majority` and `ddm.complex_contagion`: the share of an agent's ties that must back a stance.
    activity
        The chance that an agent takes part in a step, under any rule. Default 1.
    schedule
        The order in which agents move, under any rule: `ddm.all_at_once`, the default, or `ddm.in_turns`.
    attention
        The most sharing neighbours that an agent hears in a move, under any rule. Default: `infinity`.
    feed
        Whom an agent hears first, where its `"attention"` is limited. Default: `ddm.random_feed`.
    initial_stances
        Those who begin at a stance, and are free from step 1: `[ddm.plus(0.3), ddm.minus(0.1).at(ddm.hubs)]`. Default: none.
    initial_plus
        The share of agents that begin at +1. Default 0.
    initial_minus
        The share of agents that begin at −1. Default 0.
    narratives
        The number of stances besides silence, from 2 to 64. The first is +1 and the second −1. Default 2.
    others
        The share of agents that are sources of each narrative beyond the second. Default 0.
    rewiring
        η, the chance that `ddm.small_world` rewires an edge. Default 0.1.
    crossing
        λ, the chance that a pair of nodes from two blocks is joined. Default for `ddm.two_blocks`: K / 10N.
    start
        The first forced step of the last campaign. Default 0.
    duration
        The last campaign's own τ. Default: the commitment.
    placement
        Where the last campaign's sources sit. Default: `ddm.anywhere`.
    distance
        The number of edges from the last campaign's sources to the nearest other source.
    set
        Values of any parameters, such as your own settings.
    title
        A sentence for the report and the figure's caption. Default: the name.
    sweep
        Adds an axis to the grid: `ddm.sweep("commitment", [*range(0, 11)])`. As a keyword, it takes a dict from parameters to their values.
    together
        Moves a parameter in step with the sweep above, value for value. As a keyword, it takes a dict from parameters to their values.
    cells
        Adds an axis of explicit cells: `cells=[{"commitment": 1, "plus": 0.02}, {"commitment": 8, "plus": 0.3}]`.
    arms
        Named alternatives, each of which adds its events: a sweep.
    runs
        R, the runs of each cell, 1 or more. Default 1024.
    precision
        Runs each cell until a metric's 95% interval has this half-width, or up to `cap` runs. It replaces `runs`.
    seed
        The seed of all random numbers, any whole number. Default 1.
    engine
        `"fast"`, the default, or `"reference"`.
    classifier
        Changes the rule that names behaviours: `classifier={"delay": 0.1}`.
    measure
        Adds metrics to the summary. Those in figures and claims are added anyway.
    each_run
        Writes runs.csv, with a row for each run.
    each_node
        Writes nodes.csv and GraphML, with each node's entropy, chance of each final stance and time of first sharing.
    heatmaps
        Draws each metric over the first two sweeps. Further sweeps give further panels, on one colour scale.
    phases
        Draws the commonest behaviour over the first two sweeps.
    lines
        Draws each metric over the first sweep, with its interval. Further sweeps give further lines.
    scatter
        Draws single runs on the plane of two metrics, coloured by behaviour, and writes runs.csv.
    series
        Writes and draws metrics over time in every cell, with a 95% band.
    trace
        Writes and draws a metric over time in chosen cells, which heatmaps box: `ddm.trace(ddm.disagreement, [(1, 0.02), (8, 0.3)])`.
    trajectory
        Writes every agent's stance and confidence at every step of this run, in the traced cells or else the first.
    follow
        Draws one agent's confidence and stance in this run, in the traced cells or else the first: `ddm.follow(0, "17")`.
    replay
        Plays this run on its network in the report, in the traced cells or else the first in each arm. Up to 2000 agents.
    examples
        Finds and draws a run of each of the paper's four behaviours, in the traced cells or else the first.
    expect
        States a claim, to hold in every cell: `ddm.expect("wins", "One source wins", [ddm.mean(ddm.plus_wins).above(0.9)])`.
    remark
        Adds an explanation to the claim above.
    fit_to
        Estimates each candidate's settings, scores it on trials that were held out, and simulates each trial `runs` times.
    histogram
        Writes and draws the share of runs, or of agents, between each two edges: `ddm.histogram(ddm.reach, [0.0, 0.5, 1.0])`.
    survival
        Writes and draws the share of runs, or of agents, that still wait after each step: `ddm.survival(ddm.first_sharing)`. Those whose time never comes stay in the curve.
    best_sources
        Searches for a further campaign's best sources: `ddm.best_sources(ddm.plus_at(ddm.top(3, ddm.anywhere)), ddm.highest(ddm.reach))`. With `.lasting(0)` on the campaign, it chooses who begins with that stance, as a cascade's seeds do.
    best_targets
        Searches for a further event's best agents: `ddm.best_targets(ddm.remove(ddm.top(5, ddm.anywhere)), ddm.lowest(ddm.minus_share))`.
    tipping
        Finds where in a range a metric's mean crosses a level: `ddm.tipping("plus", (0.0, 0.5), ddm.early_consensus, 0.5)`. It costs about 18 times `runs`. A sweep traces the crossing along another parameter.
    fit_boundary
        As `tipping`, and compares an exponential and a power law through the crossings along the first sweep.
    sensitivity
        Sobol indices of a metric's mean: `ddm.sensitivity(ddm.disagreement, [ddm.vary("commitment", 1, 10), ddm.vary("decay", 0.005, 0.02)])`. With k ranges, it costs 2 (k + 2) times `runs`.
    calibrate
        Estimates parameters from a table of observed shares over time, relative to the script: `ddm.calibrate("observed.csv", [ddm.vary("commitment", 1, 10)])`. It costs 16 times `runs`.
    recover
        As `calibrate`, against one simulated run with known values: `ddm.recover({"commitment": 4}, [ddm.vary("commitment", 1, 10)])`.
    width
        The figure's width in millimetres: `ddm.width(180)`.
    height
        The figure's height in millimetres. Without it, the panels keep their shape.
    font_size
        The size of all text, in points. Default 8 with a `ddm.width`, and 9 without.
    per_row
        How many panels stand side by side.
    caption
        The figure's caption in the report.
    titled
        The title over each panel. "" leaves none.
    x_label
        The label of the horizontal axis.
    y_label
        The label of the upright axis.
    colour_label
        The label of a heatmap's colour bar.
    x_names
        New names along a horizontal axis of names, or for a map's columns.
    y_names
        New names for a map's rows, from the bottom.
    legend
        New names for a legend's entries, in order. `ddm.legend([])` hides it.
    x_limits
        The ends of the horizontal axis: `ddm.x_limits(0, 500)`. A map keeps the columns between them.
    y_limits
        The ends of the upright axis. A map keeps the rows between them.
    colour_limits
        The ends of a heatmap's colour scale. Values beyond them take the end's colour.
    log_x
        A logarithmic horizontal axis. Values of 0 or less are left out, with a note.
    log_y
        A logarithmic upright axis. Values of 0 or less are left out, with a note.
    log_colour
        A logarithmic colour scale for a heatmap. Cells of 0 or less are grey, with a note.
    colours
        The colours of curves or categories in turn, or of a heatmap from low to high: `ddm.colours(["navy", "#d95319"])`.
    band
        What the bands of `lines`, `series` and `trace` show, in place of the mean's 95% interval.
    add_points
        Draws your own points over each panel of curves: `ddm.add_points("observed", [(1.0, 0.2), (2.0, 0.5)])`.
    add_line
        Draws a line through your own points over each panel of curves: `ddm.add_line("exact", [(0.0, 0.2), (9.0, 0.2)])`.
    overlaid
        Joins the panels of curves that have the same horizontal axis, such as several metrics of `lines`.
    theory
        Lays what theory predicts over the curves and maps, and adds its columns to the summary and the series. A value is empty, with a note, wherever no theory was checked.
    trees
        Writes and draws who moved whom in this run, in the traced cells or else the first twelve.
    name
        The study's name, which its figures take.
    threads
        The threads to use. Default: all cores.
    out
        A folder for the result. Interrupted work goes on from there.
    """
    words = globals()
    scenario: list[tuple[str, Any]] = []
    experiment: list[tuple[str, Any]] = []
    if network is not None:
        scenario += [('network', line) for line in ([Line('network', as_network(network))])]
    if agents is not None:
        scenario += [('agents', line) for line in ([Line('agents', agents)])]
    if degree is not None:
        scenario += [('degree', line) for line in ([Line('degree', degree)])]
    if sources is not None:
        scenario += [('sources', line) for line in ([Line('sources', each(same, sources))])]
    if commitment is not None:
        scenario += [('commitment', line) for line in ([Line('commitment', commitment)])]
    if threshold is not None:
        scenario += [('threshold', line) for line in ([Line('threshold', as_trait(threshold))])]
    if decay is not None:
        scenario += [('decay', line) for line in ([Line('decay', as_trait(decay))])]
    if noise is not None:
        scenario += [('noise', line) for line in ([Line('noise', as_trait(noise))])]
    if bias is not None:
        scenario += [('bias', line) for line in ([Line('bias', as_trait(bias))])]
    if steps is not None:
        scenario += [('steps', line) for line in ([Line('steps', steps)])]
    if events is not None:
        scenario += [('events', line) for line in ([Line('set', *assigned('events', each(same, events)))])]
    if arm is not None:
        scenario += [('arm', line) for line in ([Line('set', *assigned('arm', each_part(arm, same, lambda x: each(same, x))))])]
    if event_step is not None:
        scenario += [('event_step', line) for line in ([Line('set', *assigned('event_step', event_step))])]
    if event_duration is not None:
        scenario += [('event_duration', line) for line in ([Line('set', *assigned('event_duration', event_duration))])]
    if event_count is not None:
        scenario += [('event_count', line) for line in ([Line('set', *assigned('event_count', event_count))])]
    if event_share is not None:
        scenario += [('event_share', line) for line in ([Line('set', *assigned('event_share', event_share))])]
    if event_targets is not None:
        scenario += [('event_targets', line) for line in ([Line('set', *assigned('event_targets', event_targets))])]
    if event_value is not None:
        scenario += [('event_value', line) for line in ([Line('set', *assigned('event_value', event_value))])]
    if branch is not None:
        scenario += [('branch', line) for line in ([Line('set', *assigned('branch', each_part(branch, same, lambda x: each(same, x))))])]
    if lapse is not None:
        scenario += [('lapse', line) for line in ([Line('set', *assigned('lapse', as_trait(lapse)))])]
    if trend is not None:
        scenario += [('trend', line) for line in ([Line('set', *assigned('trend', as_trait(trend)))])]
    if narrative_names is not None:
        scenario += [('narrative_names', line) for line in ([Line('set', *assigned('narrative_names', each(same, narrative_names)))])]
    if dynamics is not None:
        scenario += [('dynamics', line) for line in ([Line('set', *assigned('dynamics', dynamics))])]
    if plus is not None:
        scenario += [('plus', line) for line in ([Line('set', *assigned('plus', plus))])]
    if minus is not None:
        scenario += [('minus', line) for line in ([Line('set', *assigned('minus', minus))])]
    if discount is not None:
        scenario += [('discount', line) for line in ([Line('set', *assigned('discount', as_trait(discount)))])]
    if conviction is not None:
        scenario += [('conviction', line) for line in ([Line('set', *assigned('conviction', as_trait(conviction)))])]
    if transmission is not None:
        scenario += [('transmission', line) for line in ([Line('set', *assigned('transmission', as_trait(transmission)))])]
    if recovery is not None:
        scenario += [('recovery', line) for line in ([Line('set', *assigned('recovery', as_trait(recovery)))])]
    if quorum is not None:
        scenario += [('quorum', line) for line in ([Line('set', *assigned('quorum', as_trait(quorum)))])]
    if activity is not None:
        scenario += [('activity', line) for line in ([Line('set', *assigned('activity', as_trait(activity)))])]
    if schedule is not None:
        scenario += [('schedule', line) for line in ([Line('set', *assigned('schedule', schedule))])]
    if attention is not None:
        scenario += [('attention', line) for line in ([Line('set', *assigned('attention', as_trait(attention)))])]
    if feed is not None:
        scenario += [('feed', line) for line in ([Line('set', *assigned('feed', feed))])]
    if initial_stances is not None:
        scenario += [('initial_stances', line) for line in ([Line('set', *assigned('initial_stances', each(same, initial_stances)))])]
    if initial_plus is not None:
        scenario += [('initial_plus', line) for line in ([Line('set', *assigned('initial_plus', initial_plus))])]
    if initial_minus is not None:
        scenario += [('initial_minus', line) for line in ([Line('set', *assigned('initial_minus', initial_minus))])]
    if narratives is not None:
        scenario += [('narratives', line) for line in ([Line('set', *assigned('narratives', narratives))])]
    if others is not None:
        scenario += [('others', line) for line in ([Line('set', *assigned('others', others))])]
    if rewiring is not None:
        scenario += [('rewiring', line) for line in ([Line('set', *assigned('rewiring', rewiring))])]
    if crossing is not None:
        scenario += [('crossing', line) for line in ([Line('set', *assigned('crossing', crossing))])]
    if start is not None:
        scenario += [('start', line) for line in ([Line('set', *assigned('start', start))])]
    if duration is not None:
        scenario += [('duration', line) for line in ([Line('set', *assigned('duration', duration))])]
    if placement is not None:
        scenario += [('placement', line) for line in ([Line('set', *assigned('placement', placement))])]
    if distance is not None:
        scenario += [('distance', line) for line in ([Line('set', *assigned('distance', distance))])]
    if set is not None:
        scenario += [('set', line) for line in ([Line('set', *assigned(*pair)) for pair in pairs('set', set)])]
    if title is not None:
        experiment += [('title', line) for line in ([words['title'](title)])]
    if sweep is not None:
        experiment += [('sweep', line) for line in ([words['sweep'](*pair) for pair in pairs('sweep', sweep)])]
    if together is not None:
        experiment += [('together', line) for line in ([words['together'](*pair) for pair in pairs('together', together)])]
    if cells is not None:
        experiment += [('cells', line) for line in ([words['cells'](cells)])]
    if arms is not None:
        experiment += [('arms', line) for line in ([words['sweep']('arm', dict(pairs('arms', arms)))])]
    if runs is not None:
        experiment += [('runs', line) for line in ([words['runs'](runs)])]
    if precision is not None:
        experiment += [('precision', line) for line in ([from_tuple(words['precision'], precision, 3)])]
    if seed is not None:
        experiment += [('seed', line) for line in ([words['seed'](seed)])]
    if engine is not None:
        experiment += [('engine', line) for line in ([words['engine'](engine)])]
    if classifier is not None:
        experiment += [('classifier', line) for line in ([words['classifier'](classifier)])]
    if measure is not None:
        experiment += [('measure', line) for line in ([words['measure'](measure)])]
    if each_run is not None:
        experiment += [('each_run', line) for line in ([words['each_run']()] if each_run else [])]
    if each_node is not None:
        experiment += [('each_node', line) for line in ([words['each_node']()] if each_node else [])]
    if heatmaps is not None:
        experiment += [('heatmaps', line) for line in ([words['heatmaps'](heatmaps)])]
    if phases is not None:
        experiment += [('phases', line) for line in ([words['phases']()] if phases else [])]
    if lines is not None:
        experiment += [('lines', line) for line in ([words['lines'](lines)])]
    if scatter is not None:
        experiment += [('scatter', line) for line in ([from_tuple(words['scatter'], scatter, 2)])]
    if series is not None:
        experiment += [('series', line) for line in ([words['series'](series)])]
    if trace is not None:
        experiment += [('trace', line) for line in ([from_tuple(words['trace'], trace, 2)])]
    if trajectory is not None:
        experiment += [('trajectory', line) for line in ([words['trajectory'](trajectory)])]
    if follow is not None:
        experiment += [('follow', line) for line in ([from_tuple(words['follow'], follow, 2)])]
    if replay is not None:
        experiment += [('replay', line) for line in ([words['replay'](replay)])]
    if examples is not None:
        experiment += [('examples', line) for line in ([words['examples']()] if examples else [])]
    if expect is not None:
        experiment += [('expect', line) for line in ([from_tuple(words['expect'], expect, 3)])]
    if remark is not None:
        experiment += [('remark', line) for line in ([words['remark'](remark)])]
    if fit_to is not None:
        experiment += [('fit_to', line) for line in ([from_tuple(words['fit_to'], fit_to, 2)])]
    if histogram is not None:
        experiment += [('histogram', line) for line in ([from_tuple(words['histogram'], histogram, 2)])]
    if survival is not None:
        experiment += [('survival', line) for line in ([words['survival'](survival)])]
    if best_sources is not None:
        experiment += [('best_sources', line) for line in ([from_tuple(words['best_sources'], best_sources, 2)])]
    if best_targets is not None:
        experiment += [('best_targets', line) for line in ([from_tuple(words['best_targets'], best_targets, 2)])]
    if tipping is not None:
        experiment += [('tipping', line) for line in ([from_tuple(words['tipping'], tipping, 4)])]
    if fit_boundary is not None:
        experiment += [('fit_boundary', line) for line in ([from_tuple(words['fit_boundary'], fit_boundary, 4)])]
    if sensitivity is not None:
        experiment += [('sensitivity', line) for line in ([from_tuple(words['sensitivity'], sensitivity, 2)])]
    if calibrate is not None:
        experiment += [('calibrate', line) for line in ([from_tuple(words['calibrate'], calibrate, 2)])]
    if recover is not None:
        experiment += [('recover', line) for line in ([from_tuple(words['recover'], recover, 2)])]
    if width is not None:
        experiment += [('width', line) for line in ([words['width'](width)])]
    if height is not None:
        experiment += [('height', line) for line in ([words['height'](height)])]
    if font_size is not None:
        experiment += [('font_size', line) for line in ([words['font_size'](font_size)])]
    if per_row is not None:
        experiment += [('per_row', line) for line in ([words['per_row'](per_row)])]
    if caption is not None:
        experiment += [('caption', line) for line in ([words['caption'](caption)])]
    if titled is not None:
        experiment += [('titled', line) for line in ([words['titled'](titled)])]
    if x_label is not None:
        experiment += [('x_label', line) for line in ([words['x_label'](x_label)])]
    if y_label is not None:
        experiment += [('y_label', line) for line in ([words['y_label'](y_label)])]
    if colour_label is not None:
        experiment += [('colour_label', line) for line in ([words['colour_label'](colour_label)])]
    if x_names is not None:
        experiment += [('x_names', line) for line in ([words['x_names'](x_names)])]
    if y_names is not None:
        experiment += [('y_names', line) for line in ([words['y_names'](y_names)])]
    if legend is not None:
        experiment += [('legend', line) for line in ([words['legend'](legend)])]
    if x_limits is not None:
        experiment += [('x_limits', line) for line in ([from_tuple(words['x_limits'], x_limits, 2)])]
    if y_limits is not None:
        experiment += [('y_limits', line) for line in ([from_tuple(words['y_limits'], y_limits, 2)])]
    if colour_limits is not None:
        experiment += [('colour_limits', line) for line in ([from_tuple(words['colour_limits'], colour_limits, 2)])]
    if log_x is not None:
        experiment += [('log_x', line) for line in ([words['log_x']()] if log_x else [])]
    if log_y is not None:
        experiment += [('log_y', line) for line in ([words['log_y']()] if log_y else [])]
    if log_colour is not None:
        experiment += [('log_colour', line) for line in ([words['log_colour']()] if log_colour else [])]
    if colours is not None:
        experiment += [('colours', line) for line in ([words['colours'](colours)])]
    if band is not None:
        experiment += [('band', line) for line in ([words['band'](band)])]
    if add_points is not None:
        experiment += [('add_points', line) for line in ([from_tuple(words['add_points'], add_points, 2)])]
    if add_line is not None:
        experiment += [('add_line', line) for line in ([from_tuple(words['add_line'], add_line, 2)])]
    if overlaid is not None:
        experiment += [('overlaid', line) for line in ([words['overlaid']()] if overlaid else [])]
    if theory is not None:
        experiment += [('theory', line) for line in ([words['theory']()] if theory else [])]
    if trees is not None:
        experiment += [('trees', line) for line in ([words['trees'](trees)])]
    return Study({'name': name, 'threads': threads, 'out': out}, scenario, experiment + named(more), SPELLINGS)
