open Ddm

let leaky =
    rule "leaky" [] (fun me heard ->
        me.State <- 0.9 * me.State + heard.Plus - heard.Minus + 0.2 * me.Normal()
        if abs me.State > 5.0 then sign me.State else 0)
