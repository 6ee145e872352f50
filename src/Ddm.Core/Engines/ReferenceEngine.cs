namespace Ddm.Core;

/// <summary>The oracle: the plain stepper throughout, with noise drawn one value at a time.</summary>
internal sealed class ReferenceEngine : SteppingEngine
{
    private readonly Rng random = new();

    protected override Normals Normals => field ??= new PlainNormals(random);

    protected override void Start(RunSetup setup) => random.Start(setup.Seed, setup.Run, Purpose.Dynamics);

    protected override IPath Choose(World world, IStepper stepper) => stepper;
}
