unit S;

{$mode objfpc}{$H+}

interface

var Name: string; I: IUnknown;

implementation

end.
