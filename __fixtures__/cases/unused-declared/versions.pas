unit Versions;

{$mode objfpc}{$H+}

interface

const
  Level = 3;

implementation

end.
