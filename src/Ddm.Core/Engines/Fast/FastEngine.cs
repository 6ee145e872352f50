namespace Ddm.Core;

/// <summary>Takes a tuned path where one suits the world, and otherwise the plain stepper with vector noise.</summary>
internal sealed class FastEngine : SteppingEngine
{
    private readonly NoiseTape noise = new();
    private SleepingPath? sleeping;
    private PrecisePath? precise;
    private FormulaPath? formulas;
    private BlockPath<Voter, VoterBlocks>? voters;
    private BlockPath<Epidemic, EpidemicBlocks>? epidemics;
    private BlockPath<Majority, MajorityBlocks>? majorities;
    private FrontierPath<Epidemic>? epidemicFrontier;
    private FrontierPath<Majority>? majorityFrontier;

    /// <summary>Whether other cells will take their turn at the same run, so that its noise is worth keeping.</summary>
    public bool KeepsNoise { get; set; }

    protected override Normals Normals => noise;

    protected override void Start(RunSetup setup) => noise.Start(setup.Seed, setup.Run, KeepsNoise);

    // A contact list changes the world at every step, so no path would repay taking it over.
    protected override IPath Choose(World world, IStepper stepper) =>
        world.Setup.Cell.Network.Contacts is not null
            ? stepper
            : stepper switch
            {
                Stepper<DriftDiffusion, double> paper => PapersPath(world)
                    ?? (formulas ??= new(noise)).For(world, DriftDiffusion.Function, paper.Random)
                    ?? stepper,
                Stepper<Voter, double> => (voters ??= new()).For(world, default) ?? stepper,
                Stepper<Epidemic, double> { Rule: var rule } => (epidemics ??= new()).For(world, rule)
                    ?? (epidemicFrontier ??= new()).For(rule),
                Stepper<Majority, double> { Rule: var rule } => (majorities ??= new()).For(world, rule)
                    ?? (majorityFrontier ??= new()).For(rule),
                Stepper<OwnRule<double>, double> own => (formulas ??= new(noise)).For(
                    world,
                    own.Rule.Function,
                    own.Random
                ) ?? stepper,
                _ => stepper,
            };

    /// <summary>The paper's own paths, which need every agent to take part in every step.</summary>
    private IPath? PapersPath(World world) =>
        !world.Settings[AgentSetting.Activity].IsAlways(1) ? null
        : (sleeping ??= new(noise)).Suits(world) ? sleeping
        : (precise ??= new(noise)).Suits(world) ? precise
        : null;
}
