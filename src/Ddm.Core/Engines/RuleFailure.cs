namespace Ddm.Core;

/// <summary>The error for a user's rule that has failed for one agent.</summary>
internal static class RuleFailure
{
    public static BadInputException Of(Exception failure, World world, int agent, int step) =>
        Of(
            failure is InvalidStanceException ? failure.Message : $"failed with \"{failure.Message}\"",
            world,
            agent,
            step
        );

    public static BadInputException Of(string what, World world, int agent, int step)
    {
        var (setup, cell) = (world.Setup, world.Setup.Cell);
        return new(
            $"the rule \"{cell.Dynamics}\" {what} for agent {cell.Network.Id(agent)} "
                + Text.Invariant($"at step {step} of run {setup.Run}, in the cell ({cell.Description}); mend the rule.")
        );
    }
}

internal sealed class InvalidStanceException(int stance)
    : Exception(Text.Invariant($"gave the stance {stance}, and not -1, 0 or 1,"));
