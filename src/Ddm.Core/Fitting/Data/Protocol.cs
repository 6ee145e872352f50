namespace Ddm.Core.Fitting;

/// <summary>How a study's answers came about.</summary>
/// <param name="ForcedChoice">People had to give +1 or −1.</param>
/// <param name="TakingTurns">A person moves only at the steps for which they have a row.</param>
/// <param name="MissingUnheard">Others hear nothing of a missing answer. Otherwise they hear the one before.</param>
/// <param name="FromOnset">Answers before a bot first shows the bots' stance are taken as given.</param>
/// <param name="ForGood">A stance, once shown, is kept.</param>
/// <param name="LastStep">If above 0, a trial ends at this step, or as soon as all show the bots' stance.</param>
internal sealed record Protocol(
    bool ForcedChoice,
    bool TakingTurns,
    bool MissingUnheard,
    bool FromOnset,
    bool ForGood,
    int LastStep
);

/// <summary>One row of a table of answers. People are numbered from 0 within their trial.</summary>
internal readonly record struct Answer(int Person, int Step, int? Stance, bool IsFitted);

/// <summary>One trial as it was written down.</summary>
/// <param name="Name">Its name in tables.</param>
/// <param name="Answers">At most one for each person and step.</param>
/// <param name="IsBot">For each person.</param>
/// <param name="Nodes">Each person's node, or −1 for one without ties.</param>
/// <param name="Network">The ties.</param>
/// <param name="Meetings">The ties at each step, where they change.</param>
/// <param name="Rosters">For each person, the network that gives their id and attributes.</param>
internal sealed record TrialRecord(
    string Name,
    Answer[] Answers,
    bool[] IsBot,
    int[] Nodes,
    Network Network,
    Func<int, Graph>? Meetings,
    Network[] Rosters
);
