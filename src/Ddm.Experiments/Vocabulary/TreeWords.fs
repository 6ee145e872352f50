namespace Ddm

/// A node of a tree of influence: the first time that an agent shows a stance.
type TreeNode = Ddm.Core.TreeNode

/// Who moved whom. Each agent's first showing of a stance has a parent among those who brought it the evidence.
[<AutoOpen>]
module TreeWords =
    let private range: MetricRange = MetricRange.loose MetricRange.agents

    /// The most generations between a root and an agent in any tree of influence.
    let TreeDepth: Metric =
        Metric.create "tree_depth" "tree depth" range (fun run -> run.TreeDepth)

    /// Structural virality: the mean distance between two nodes of the largest tree of influence.
    let Virality: Metric = Metric.create "virality" "virality" range _.Virality

    /// The number of agents whom each agent moved to a stance, for `histogram`.
    let Offspring: Metric =
        AgentMetric.lasting (fun run agent -> run.OffspringOf agent)
        |> AgentMetric.create "offspring" "offspring" range

    let internal readsTrees (metric: Metric) : bool =
        metric.Code.IsNone
        && List.contains (Metric.compared metric).Column [ TreeDepth.Column; Virality.Column ]
