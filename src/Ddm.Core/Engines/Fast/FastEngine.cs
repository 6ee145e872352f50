namespace Ddm.Core;

/// <summary>Takes a tuned path where one suits the world, and otherwise the plain stepper with vector noise.</summary>
internal class FastEngine : SteppingEngine
{
    private readonly NoiseTape noise = new();
    private SleepingPath? sleeping;
    private PrecisePath? precise;
    private FormulaPath? formulas;
    private BlockPath<Voter, VoterBlocks>? voters;
    private BlockPath<Epidemic, EpidemicBlocks>? epidemics;
    private BlockPath<Majority, MajorityBlocks>? majorities;

    /// <summary>Whether other cells will take their turn at the same run, so that its noise is worth keeping.</summary>
    public bool KeepsNoise { get; set; }

    protected override Normals Normals => noise;

    protected override void Start(RunSetup setup) => noise.Start(setup.Seed, setup.Run, KeepsNoise);

    // No path's scope has contacts: they change the world at every step, so none would repay taking it over.
    protected override IPath Choose(World world, IStepper stepper)
    {
        stepper.SkipsSettled =
            stepper is Stepper<Epidemic, double> or Stepper<Majority, double> && Frontier.Scope.Covers(world);
        var tuned = stepper switch
        {
            Stepper<DriftDiffusion, double> paper => (sleeping ??= new(noise)).For(world)
                ?? (precise ??= new(noise)).For(world)
                ?? (formulas ??= new(noise)).For(world, DriftDiffusion.Function, paper),
            Stepper<Voter, double> => (voters ??= new()).For(world, default),
            Stepper<Epidemic, double> { Rule: var rule } => (epidemics ??= new()).For(world, rule),
            Stepper<Majority, double> { Rule: var rule } => (majorities ??= new()).For(world, rule),
            _ when world.Setup.Cell.Dynamics.OwnStep is { } step => (formulas ??= new(noise)).For(world, step, stepper),
            _ => null,
        };
        return tuned ?? stepper;
    }
}
