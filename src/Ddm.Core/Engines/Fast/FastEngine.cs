namespace Ddm.Core;

/// <summary>Takes a tuned path where one suits the world, and otherwise the plain stepper with vector noise.</summary>
internal sealed class FastEngine : SteppingEngine
{
    private readonly NoiseTape noise = new();
    private SleepingPath? sleeping;
    private PrecisePath? precise;

    /// <summary>Whether other cells will take their turn at the same run, so that its noise is worth keeping.</summary>
    public bool KeepsNoise { get; set; }

    protected override INormals Normals => noise;

    protected override void Start(RunSetup setup) => noise.Start(setup.Seed, setup.Run, KeepsNoise);

    protected override IPath Choose(World world, IStepper stepper)
    {
        var cell = world.Setup.Cell;
        var isPapers = cell.Dynamics.SharesRuleWith(Dynamics.DriftDiffusion) && world.Graph.IsPlain && cell.Network.Contacts is null &&
            world.Settings[AgentSetting.Discount].IsAlways(0) && world.Settings[AgentSetting.Activity].IsAlways(1);
        return !isPapers ? stepper : (sleeping ??= new(noise)).Suits(world) ? sleeping : precise ??= new(noise);
    }
}
