%% Both ends of the erpc comparison: a node that adds, and a node that calls.
-module(erpc_load).
-export([sum/2, serve/0, call/1]).

-define(CALLERS, 64).

sum(X, Y) -> X + Y.

%% Ends by itself, should the benchmark be killed.
serve() -> timer:apply_after(timer:hours(1), erlang, halt, []).

%% Prints a line for each round, with the calls a second of the gateway and of the node.
call([Gateway, Node, Rounds, WarmUpMillis, RoundMillis]) ->
    Targets = [{list_to_atom(Gateway), 'CalcPublic'}, {list_to_atom(Node), ?MODULE}],
    rate(hd(Targets), list_to_integer(WarmUpMillis)),
    rate(lists:last(Targets), list_to_integer(RoundMillis)),
    [io:format("~b ~b~n", [rate(Target, list_to_integer(RoundMillis)) || Target <- Targets])
     || _ <- lists:seq(1, list_to_integer(Rounds))],
    halt().

rate({Node, Module}, Millis) ->
    Start = erlang:monotonic_time(millisecond),
    Callers = [spawn_monitor(fun() -> loop(Node, Module, Start + Millis, 0) end) || _ <- lists:seq(1, ?CALLERS)],
    Calls = lists:sum([receive {'DOWN', Monitor, _, _, Reason} -> {calls, Count} = Reason, Count end
                       || {_, Monitor} <- Callers]),
    1000 * Calls div (erlang:monotonic_time(millisecond) - Start).

loop(Node, Module, End, Count) ->
    Next = Count + 1,
    Next = erpc:call(Node, Module, sum, [Count, 1]),
    case erlang:monotonic_time(millisecond) < End of
        true -> loop(Node, Module, End, Next);
        false -> exit({calls, Next})
    end.
