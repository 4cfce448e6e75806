unit Narrow;

{$mode objfpc}{$H+}

interface

type
  Integer = ShortInt;

implementation

end.
