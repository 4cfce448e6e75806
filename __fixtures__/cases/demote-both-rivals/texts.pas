unit Texts;

{$mode objfpc}{$H+}

interface

const
  Greeting = 'hello';

var
  Counter: LongInt;

implementation

end.
