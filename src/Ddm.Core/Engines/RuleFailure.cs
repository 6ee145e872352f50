namespace Ddm.Core;

/// <summary>The error for a user's rule or feed that has failed for one agent.</summary>
internal static class RuleFailure
{
    public static BadInputException Of(Exception failure, World world, int agent, int step) =>
        failure switch
        {
            FeedException { Feed: var feed } => Of("feed", feed, failure.Message, world, agent, step),
            InvalidStanceException => Of(failure.Message, world, agent, step),
            _ => Of($"failed with \"{failure.Message}\"", world, agent, step),
        };

    public static BadInputException Of(string what, World world, int agent, int step) =>
        Of("rule", world.Setup.Cell.Dynamics, what, world, agent, step);

    private static BadInputException Of(string kind, object culprit, string what, World world, int agent, int step)
    {
        var (setup, cell) = (world.Setup, world.Setup.Cell);
        return new(
            $"the {kind} \"{culprit}\" {what} for agent {cell.Network.Id(agent)} "
                + Text.Invariant(
                    $"at step {step} of run {setup.Run}, in the cell ({cell.Description}); mend the {kind}."
                )
        );
    }
}

internal sealed class FeedException(Feed feed, string what) : Exception(what)
{
    public Feed Feed => feed;
}
