namespace Ddm.Core;

public sealed partial record Intervention
{
    internal Campaign? Campaign => Launched;
}
