unit Texts;

{$mode objfpc}{$H+}

{$IFNDEF FULL}{$ERROR not here}{$ENDIF}
interface

const
  Greeting = 'hello';

var
  Counter: LongInt;

implementation

end.
