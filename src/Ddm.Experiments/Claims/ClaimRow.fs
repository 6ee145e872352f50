namespace Ddm

type internal ClaimRow =
    {
        Claim: string
        Paper: string
        Measured: string
        /// "reproduced", "not reproduced" or "inconclusive".
        Verdict: string
        Remark: string
    }
