module Stacks interface;

export
  Stacks = (Push, Pop => Take, protected Depth, Red..Blue);
  Everything = all;

import
  StandardOutput;
  Memory qualified only (Allocate => Grab) in 'memory.pas';

type
  Stack(Size: Integer) = array[1..Size] of Integer;
  Counter = Integer value 0;

var
  Depth: Integer value 16#FF;
  Title: String(80); attribute (name = 'title');
  Spare: Stack(10);

procedure Push(protected var Item: Integer);
function Pop = Top: Integer;

end.

module Stacks implementation;

import Logs;

procedure Push;
begin
  if (Depth > 0) and_then (Item pow 2 > 4) then Return
end;

to begin do Depth := 0;
to end do begin WriteLn("depth", Depth) end;

end.
