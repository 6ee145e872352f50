namespace Ddm.Core;

/// <summary>
/// A way to move the agents of a world that does not change. The plain stepper is one, and each tuned path another.
/// When the world does change, the path hands the agents back, and one is chosen anew.
/// </summary>
internal interface IPath
{
    /// <summary>Whether it knows that no agent will change until sources switch or the world changes.</summary>
    bool IsSettled => false;

    /// <summary>Whether a policy has changed a value of the script's that the path took for a constant.</summary>
    bool IsOutdated => false;

    /// <summary>
    /// Takes the agents over at a step: their own stances and states from the world, and those that they show from the
    /// ledger. It closes that step, since it has to add up the agreement anyway.
    /// </summary>
    void Resume(World world, Ledger ledger, int step);

    /// <summary>As <see cref="Resume"/>, for the path that has just suspended, and may remember things.</summary>
    void Continue(World world, Ledger ledger, int step) => Resume(world, ledger, step);

    /// <summary>
    /// Moves from a step to a later one, and tells the ledger of every flip. How the way is split must change no bit.
    /// </summary>
    void Advance(int step, int until);

    /// <summary>Sources are forced or freed from the next step on, as the world now says.</summary>
    void SwitchSources(int step);

    /// <summary>
    /// Writes the agents' stances and states into the world. The world changes only afterwards. Under a rule with
    /// readings, the path must also be able to go on as if it had not been asked.
    /// </summary>
    void Suspend(int step);

    /// <summary>The run is over.</summary>
    void Finish(int step) { }
}
